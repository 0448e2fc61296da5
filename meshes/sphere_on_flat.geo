// Half a ball of radius 10 mm on a block, axisymmetric.  gmsh -2 sphere_on_flat.geo
Geometry.AutoCoherence = 0;
Mesh.ElementOrder = 2;
R = 10;
Point(1) = {0, 0, 0}; Point(2) = {R, R, 0}; Point(3) = {0, R, 0};
Circle(1) = {1, 3, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
Point(11) = {0, 0, 0}; Point(12) = {R, 0, 0}; Point(13) = {R, -R, 0}; Point(14) = {0, -R, 0};
Line(11) = {11, 12}; Line(12) = {12, 13}; Line(13) = {13, 14}; Line(14) = {14, 11};
Curve Loop(2) = {11:14}; Plane Surface(2) = {2};
// Fine where they touch.
Field[1] = MathEval;
Field[1].F = "0.02 + 0.3 * max(sqrt(max(x - 0.5, 0)^2 + y^2) - 0.02, 0)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Physical Surface("ball") = {1};
Physical Surface("block") = {2};
Physical Curve("ball_face") = {1};
Physical Curve("block_face") = {11};
Physical Curve("equator") = {2};
Physical Curve("base") = {13};
Physical Curve("axis") = {3, 14};
