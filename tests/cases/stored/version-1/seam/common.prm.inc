set Dimension = 3
subsection Mesh
  set File = mesh.msh
end
subsection Boundary bottom
  set Displacement x = 0
  set Displacement y = 0
  set Displacement z = 0
end
subsection Boundary top
  set Pressure   = 2
  set Traction x = 0.2 * sin(t)
  set Traction y = 0.1 * sin(t)
end
subsection Interface joint
  set Faces                = seam
  set Law                  = tabulated
  set Friction coefficient = 0.4
  subsection Tabulated law
    set File = ../reversal/law.csv
  end
end
subsection Loading
  set Steps    = 4
  set End time = 4
end
