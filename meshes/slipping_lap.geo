// Half of a lap joint with its M8 bolt, in mm: two plates of 5 that overlap by 28, with holes of 9.
// The parts are fused: Asperity splits the mesh at each joint.  gmsh -3 slipping_lap.geo
SetFactory("OpenCASCADE");
half = 14; tail = 26; thickness = 5; hole = 4.5; shank = 4; head = 7; height = 5; cut = 2.5;
tiny = 1e-3; far = 100;

Box(1) = {-half - tail, 0, -thickness, 2 * half + tail, half, thickness};
Box(2) = {-half, 0, 0, 2 * half + tail, half, thickness};
Cylinder(3) = {0, 0, -thickness, 0, 0, 2 * thickness, hole};
BooleanDifference{ Volume{1, 2}; Delete; }{ Volume{3}; Delete; }
Cylinder(3) = {0, 0, -thickness - height, 0, 0, height, head, Pi};
Cylinder(4) = {0, 0, -thickness, 0, 0, thickness + cut, shank, Pi};
Cylinder(5) = {0, 0, cut, 0, 0, thickness - cut, shank, Pi};
Cylinder(6) = {0, 0, thickness, 0, 0, height, head, Pi};
BooleanFragments{ Volume{1:6}; Delete; }{}

Physical Volume("lower") = {1};
Physical Volume("upper") = {2};
Physical Volume("bolt") = {3:6};

// The round faces between the head and the nut, by their width.
on_shank[] = {}; on_bores[] = {};
inner[] = Surface In BoundingBox{-head, -head, -thickness - tiny, head, head, thickness + tiny};
For k In {0 : #inner[] - 1}
  box[] = BoundingBox Surface{inner[k]};
  If (box[4] - box[1] > 1 && box[5] - box[2] > 1)
    If (box[3] < shank + 0.1)
      on_shank[] += inner[k];
    Else
      on_bores[] += inner[k];
    EndIf
  EndIf
EndFor
Physical Surface("shank") = {on_shank[]};
Physical Surface("bores") = {on_bores[]};

seats[] = Str("nut_seat", "head_seat");
For b In {0:1}
  z = (2 * b - 1) * thickness;
  seat[] = Surface In BoundingBox{-head - tiny, -tiny, z - tiny, head + tiny, head + tiny, z + tiny};
  seat[] -= {Surface In BoundingBox{-hole - tiny, -tiny, z - tiny, hole + tiny, hole + tiny, z + tiny}};
  Physical Surface(Str(seats[b])) = {seat[]};
EndFor
Physical Surface("joint") = Surface In BoundingBox{-half - tiny, -tiny, -tiny, half + tiny, far, tiny};
Physical Surface("section") = Surface In BoundingBox{-far, -far, cut - tiny, far, far, cut + tiny};
Physical Surface("symmetry") = Surface In BoundingBox{-far, -tiny, -far, far, tiny, far};
Physical Surface("lower_end") = Surface In BoundingBox{-far, -far, -far, tiny - half - tail, far, far};
Physical Surface("upper_end") = Surface In BoundingBox{half + tail - tiny, -far, -far, far, far, far};

MeshSize{ PointsOf{ Volume{1:6}; } } = 5;
Mesh.MeshSizeFromCurvature = 16;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
