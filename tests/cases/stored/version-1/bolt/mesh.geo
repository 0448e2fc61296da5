// A square bolt beside a spacer, both under a plate. No two of them share nodes.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 2, 3}; Box(2) = {0, 0, 3, 2, 2, 3};
BooleanFragments{ Volume{1, 2}; Delete; }{}
Box(3) = {3, 0, 0, 3, 2, 6}; Box(4) = {0, 0, 6, 6, 2, 2};
MeshSize{:} = 9; Mesh.MeshSizeMin = 9; Transfinite Curve{:} = 2; Transfinite Surface{:}; Transfinite Volume{:};
Physical Volume("bolt") = {1, 2}; Physical Volume("spacer") = 3; Physical Volume("plate") = 4;
Physical Surface("cut") = Surface In BoundingBox{-1, -1, 2.9, 2.1, 3, 3.1};
Physical Surface("feet") = Surface In BoundingBox{-1, -1, -1, 7, 3, 0.1};
Physical Surface("head") = Surface In BoundingBox{-1, -1, 5.9, 2.1, 3, 6.1};
Physical Surface("seat") = Surface In BoundingBox{2.9, -1, 5.9, 7, 3, 6.1};
Physical Surface("under") = Surface In BoundingBox{-1, -1, 5.9, 7, 3, 6.1};
Physical Surface("under") -= Surface In BoundingBox{-1, -1, 5.9, 2.1, 3, 6.1};
Physical Surface("under") -= Surface In BoundingBox{2.9, -1, 5.9, 7, 3, 6.1};
Physical Surface("over") = Surface In BoundingBox{-1, -1, 7.9, 7, 3, 8.1};
Mesh.ElementOrder = 2;
