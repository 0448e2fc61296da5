// A flat pin of 6 mm diameter on a block, axisymmetric, in mm.  gmsh -2 pin.geo
Geometry.AutoCoherence = 0;
Point(1) = {0, 0, 0, 0.3}; Point(2) = {3, 0, 0, 0.1}; Point(3) = {3, 6, 0, 1}; Point(4) = {0, 6, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Point(11) = {0, 0, 0, 0.3}; Point(12) = {3, 0, 0, 0.1}; Point(13) = {12, 0, 0, 3};
Point(14) = {12, -10, 0, 3}; Point(15) = {0, -10, 0, 3};
Line(11) = {11, 12}; Line(12) = {12, 13}; Line(13) = {13, 14}; Line(14) = {14, 15}; Line(15) = {15, 11};
Curve Loop(2) = {11:15}; Plane Surface(2) = {2};
Physical Surface("pin") = {1};
Physical Surface("block") = {2};
Physical Curve("pin_face") = {1};
Physical Curve("track") = {11};
Physical Curve("holder") = {3};
Physical Curve("base") = {14};
Physical Curve("axis") = {4, 15};
