subsection Mesh
  set File = mesh.msh
end
subsection Body lower
  set Young modulus = 1
  set Poisson ratio = 0.3
end
subsection Body upper
  set Young modulus = 1
  set Poisson ratio = 0.3
end
subsection Boundary bottom
  set Displacement y = 0
end
subsection Boundary lower_corner
  set Displacement x = 0
end
subsection Interface joint
  set Faces = lower_face, upper_face
  subsection Surface
    set File = scan.txt
    set Size = 100
  end
  subsection Micro problem
    set Kernel = arcsine
  end
end
