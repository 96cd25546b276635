version: 1
title: NAFEMS T4, a plate cooled on two edges
slice:
  file: plate.001
