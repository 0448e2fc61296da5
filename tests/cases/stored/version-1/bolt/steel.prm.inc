set Young modulus           = 210e3
set Poisson ratio           = 0.3
set Thermal conductivity    = 0.05
set Electrical conductivity = 6e3
set Thermal expansion       = 12e-6
set Reference temperature   = 20
