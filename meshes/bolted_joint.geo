// An M8 bolt through an aluminium and a steel disc, axisymmetric, in mm.  gmsh -2 bolted_joint.geo
Geometry.AutoCoherence = 0;
Mesh.ElementOrder = 2;
shank = 3.4; hole = 4.5; head = 8; rim = 30; plate = 8; height = 6;  // 3.4: M8's stress area
For b In {0:1}
  k = 20 * b; s = 2 * b - 1;
  Point(k + 1) = {hole, 0, 0, 0.4}; Point(k + 2) = {rim, 0, 0, 1};
  Point(k + 3) = {rim, s * plate, 0, 2}; Point(k + 4) = {head, s * plate, 0, 0.6};
  Point(k + 5) = {hole, s * plate, 0, 0.6};
  For e In {1:5}
    Line(k + e) = {k + e, k + e % 5 + 1};
  EndFor
  Curve Loop(b + 1) = {k + 1 : k + 5};
  Plane Surface(b + 1) = {b + 1};
EndFor
// The bolt is one body, with a line across the middle of its shank.
Point(50) = {0, 0, 0, 1.2}; Point(51) = {shank, 0, 0, 1.2}; Line(50) = {50, 51};
For b In {0:1}
  k = 60 + 20 * b; s = 2 * b - 1;
  Point(k + 1) = {shank, s * plate, 0, 0.6}; Point(k + 2) = {hole, s * plate, 0, 0.8};
  Point(k + 3) = {head, s * plate, 0, 0.8}; Point(k + 4) = {head, s * (plate + height), 0, 1.5};
  Point(k + 5) = {0, s * (plate + height), 0, 1.5};
  Line(k) = {51, k + 1};
  For e In {1:4}
    Line(k + e) = {k + e, k + e + 1};
  EndFor
  Line(k + 5) = {k + 5, 50};
  Curve Loop(b + 3) = {50, k : k + 5};
  Plane Surface(b + 3) = {b + 3};
EndFor
Physical Surface("steel") = {1};
Physical Surface("aluminium") = {2};
Physical Surface("bolt") = {3, 4};
Physical Curve("steel_face") = {1};
Physical Curve("aluminium_face") = {21};
Physical Curve("cold") = {3};
Physical Curve("hot") = {23};
Physical Curve("nut_seat") = {4};
Physical Curve("head_seat") = {24};
Physical Curve("nut") = {62};
Physical Curve("head") = {82};
Physical Curve("section") = {50};
Physical Curve("axis") = {65, 85};
Physical Point("support") = {3};
