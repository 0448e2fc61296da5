// Half a bolt's pitch of a pipe flange and its cover, with eight M12 bolts, in mm. The two meet on a
// raised ring. The bolt's head and nut are fused to them.
SetFactory("OpenCASCADE");
DefineConstant[size = 10, seal_size = 1.6];
bore = 25; seal = 29; pipe = 34; rim = 64; thickness = 30; length = 50; step = 1;
circle = 48; hole = 6.5; shank = 5.2; head = 9.5; height = 7;
angle = Pi / 8; grip = thickness + step;

Cylinder(1) = {0, 0, -step, 0, 0, -thickness, rim};
Cylinder(2) = {0, 0, 0, 0, 0, -step, seal};
Cylinder(3) = {0, 0, -step, 0, 0, step - length, pipe};
BooleanUnion(4) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };
Cylinder(5) = {0, 0, 0, 0, 0, -length, bore};
Cylinder(6) = {circle, 0, -grip, 0, 0, 2 * grip, hole};
BooleanDifference(7) = { Volume{4}; Delete; }{ Volume{5}; Delete; };
BooleanDifference(8) = { Volume{7}; Delete; }{ Volume{6}; };
Cylinder(9) = {0, 0, 0, 0, 0, grip, rim};
BooleanDifference(10) = { Volume{9}; Delete; }{ Volume{6}; Delete; };
For side In {0:1}
  way = 1 - 2 * side;
  Cylinder(11 + 3 * side) = {circle, 0, 0, 0, 0, way * grip, shank};
  Cylinder(12 + 3 * side) = {circle, 0, way * grip, 0, 0, way * height, head};
  BooleanUnion(13 + 3 * side) = { Volume{11 + 3 * side}; Delete; }{ Volume{12 + 3 * side}; Delete; };
EndFor
Cylinder(20) = {0, 0, -2 * length, 0, 0, 4 * length, 2 * rim, angle};
BooleanIntersection(21) = { Volume{8}; Delete; }{ Volume{20}; };
BooleanIntersection(22) = { Volume{10}; Delete; }{ Volume{20}; };
BooleanIntersection(23) = { Volume{13}; Delete; }{ Volume{20}; };
BooleanIntersection(24) = { Volume{16}; Delete; }{ Volume{20}; Delete; };
BooleanFragments{ Volume{21:24}; Delete; }{}

e = 1e-3; far = 2 * rim;
Physical Volume("flange") = {21};
Physical Volume("cover") = {22};
Physical Volume("bolt") = {23, 24};
first_side[] = Surface In BoundingBox{-e, -e, -far, far, e, far};
second_side[] = {};
all[] = Surface{:};
For k In {0:#all[] - 1}
  box[] = BoundingBox Surface{all[k]};
  is_slanted = Abs(box[1] - box[0] * Tan(angle)) < 0.01 && Abs(box[4] - box[3] * Tan(angle)) < 0.01;
  If (is_slanted)
    second_side[] += all[k];
  EndIf
EndFor
floor[] = Surface In BoundingBox{-e, -e, -e, bore + e, far, e};
floor[] -= second_side[];
ring[] = Surface In BoundingBox{bore * Cos(angle) - e, -e, -e, seal + e, far, e};
wall[] = Surface In BoundingBox{bore * Cos(angle) - e, -e, -length - e, bore + e, far, e};
shoulder[] = Surface In BoundingBox{seal * Cos(angle) - e, -e, -step - e, seal + e, far, e};
Physical Surface("sides") = {first_side[], second_side[]};
Physical Surface("seal") = {ring[]};
Physical Surface("inside") = {wall[], floor[]};
Physical Surface("outside") = {shoulder[]};
Physical Surface("pipe") = Surface In BoundingBox{-e, -e, -length - e, far, far, -length + e};
Physical Surface("section") = Surface In BoundingBox{circle - shank - e, -e, -e, circle + shank + e, far, e};

MeshSize{ PointsOf{ Surface{ring[]}; } } = seal_size;
// The contact pressure peaks at the outer edge of the ring, which sets the leak.
MeshSize{ PointsOf{ Surface{shoulder[]}; } } = seal_size / 5;
Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = 10;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
