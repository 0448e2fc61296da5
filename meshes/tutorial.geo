// Half of a cover that one M10 bolt holds on a base, in mm. Both are 40 x 40 x 10.
// The parts are fused: Asperity splits the mesh at the joint and at the bolt's section.
SetFactory("OpenCASCADE");
half = 20; thickness = 10; hole = 5.5; shank = 5; head = 8; height = 7; cut = 5; tiny = 1e-3;

Box(1) = {-half, 0, -thickness, 2 * half, half, thickness};
Box(2) = {-half, 0, 0, 2 * half, half, thickness};
Cylinder(3) = {0, 0, -thickness, 0, 0, 2 * thickness, hole};
BooleanDifference{ Volume{1, 2}; Delete; }{ Volume{3}; Delete; }
Cylinder(3) = {0, 0, -thickness - height, 0, 0, height, head, Pi};
Cylinder(4) = {0, 0, -thickness, 0, 0, thickness + cut, shank, Pi};
Cylinder(5) = {0, 0, cut, 0, 0, thickness - cut, shank, Pi};
Cylinder(6) = {0, 0, thickness, 0, 0, height, head, Pi};
BooleanFragments{ Volume{1:6}; Delete; }{}

Physical Volume("base") = {1};
Physical Volume("cover") = {2};
Physical Volume("bolt") = {3:6};

far = 2 * half;
Physical Surface("joint") = Surface In BoundingBox{-far, -far, -tiny, far, far, tiny};
Physical Surface("section") = Surface In BoundingBox{-far, -far, cut - tiny, far, far, cut + tiny};
Physical Surface("symmetry") = Surface In BoundingBox{-far, -tiny, -far, far, tiny, far};
base_ends[] = {}; cover_ends[] = {};
For side In {-1:1:2}
  x = side * half;
  base_ends[] += Surface In BoundingBox{x - tiny, -far, -far, x + tiny, far, tiny};
  cover_ends[] += Surface In BoundingBox{x - tiny, -far, -tiny, x + tiny, far, far};
EndFor
Physical Surface("base_ends") = {base_ends[]};
Physical Surface("cover_ends") = {cover_ends[]};

MeshSize{ PointsOf{ Volume{1:6}; } } = 4;
Mesh.MeshSizeFromCurvature = 16;
Mesh.ElementOrder = 2;
