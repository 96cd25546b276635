Global
  DUnit mm
  Ds 2
End
Coil
  Current 5
  Part
    Type Rectangle
    Fab 1 0.5 2 1.5
    Shift 0 0 1
  End
End
EndFile
