*GenData(Title): *npoin nodes
*loop elems
*ElemsNum *ElemsConec
*end elems
