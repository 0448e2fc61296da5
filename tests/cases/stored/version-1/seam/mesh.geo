// A base under two blocks, all fused.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 8, 3, 2}; Box(2) = {0, 0, 2, 4, 3, 2}; Box(3) = {4, 0, 2, 4, 3, 2};
BooleanFragments{ Volume{1:3}; Delete; }{}
Transfinite Curve{:} = 2; Mesh.MeshSizeMin = 9;
Physical Volume("base") = 1; Physical Volume("left") = 2; Physical Volume("right") = 3;
Physical Volume("blocks") = {2, 3};
Physical Surface("bottom") = Surface In BoundingBox{-1, -1, -1, 9, 4, 0.1};
Physical Surface("seam") = Surface In BoundingBox{-1, -1, 1.9, 9, 4, 2.1};
Physical Surface("top") = Surface In BoundingBox{-1, -1, 3.9, 9, 4, 4.1};
