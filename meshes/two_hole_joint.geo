// Two steel plates of 90 x 30 x 8 mm that overlap by 60 mm, with two holes of 9 mm and washers of
// 18 mm. Second-order tetrahedra that do not match.  gmsh -3 two_hole_joint.geo [-setnumber size 2]
SetFactory("OpenCASCADE");
DefineConstant[ size = 3.3 ];
length = 90; width = 30; thickness = 8; overlap = 60; hole = 4.5; washer = 9; tiny = 1e-3;
For b In {0:1}
  // The upper plate is drawn far above, so that its faces can be told apart, and then lowered.
  x = (b - 1) * (length - overlap); z = 100 * b - thickness; back = z + b * thickness;
  plate = newv; Box(plate) = {x, 0, z, length, width, thickness};
  For k In {0:1}
    centre = overlap * (1 + 2 * k) / 4;
    disc = news; Disk(disc) = {centre, width / 2, back, washer};
    BooleanFragments{ Volume{plate}; Delete; }{ Surface{disc}; Delete; }
    bore = newv; Cylinder(bore) = {centre, width / 2, z - 1, 0, 0, thickness + 2, hole};
    BooleanDifference{ Volume{plate}; Delete; }{ Volume{bore}; Delete; }
  EndFor
  plates[b] = plate;
EndFor
Translate {0, 0, thickness - 100} { Volume{plates[1]}; }

names[] = Str("lower", "upper");
For b In {0:1}
  far = b == 0 ? overlap - length : length; back = (2 * b - 1) * thickness;
  own[] = Abs(Boundary{ Volume{plates[b]}; });
  others[] = Abs(Boundary{ Volume{plates[1 - b]}; });
  face[] = Surface In BoundingBox{-length, -tiny, -tiny, length + tiny, width + tiny, tiny};
  face[] -= {others[]};
  Physical Volume(Str(names[b])) = {plates[b]};
  Physical Surface(StrCat(names[b], "_face")) = {face[]};
  Physical Surface(StrCat(names[b], "_end")) =
    Surface In BoundingBox{far - tiny, -tiny, -length, far + tiny, width + tiny, length};
  Physical Surface(StrCat(names[b], "_washers")) =
    Surface In BoundingBox{1, 1, back - tiny, overlap - 1, width - 1, back + tiny};
  MeshSize{ PointsOf{ Volume{plates[b]}; } } = size * (1 + 0.1 * b);
EndFor
Mesh.ElementOrder = 2;
