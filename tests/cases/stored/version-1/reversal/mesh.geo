// Two fused layers of unstructured hexahedra, tilted so that no frame lies along the axes.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 10, 6};
Rotate {{1, 2, 0}, {0, 0, 0}, 0.3} { Surface{1}; }
MeshSize{:} = 6; Recombine Surface{1}; Mesh.RecombinationAlgorithm = 2;
a[] = Extrude {0, 0, -3} { Surface{1}; Layers{1}; Recombine; };
b[] = Extrude {0, 0, 3} { Surface{1}; Layers{1}; Recombine; };
Physical Volume("lower") = a[1]; Physical Volume("upper") = b[1];
Physical Surface("seam") = 1; Physical Surface("bottom") = a[0]; Physical Surface("top") = b[0];
