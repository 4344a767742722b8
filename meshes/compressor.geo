// Half the section of a compressor's cylinder at top dead centre, in mm. The head
// is at x = 0. It has the discharge port in its middle, and the suction port as a
// ring around that. The valves are bodies.
DefineConstant[fine = 1.5, coarse = 3];

Point(1) = {-12, 0, 0, coarse};   Point(2) = {6, 0, 0, coarse};
Point(3) = {6, 25, 0, coarse};    Point(4) = {0, 25, 0, coarse};
Point(5) = {0, 20, 0, fine};      Point(6) = {-6, 20, 0, coarse};
Point(7) = {-6, 16, 0, coarse};   Point(8) = {0, 16, 0, fine};
Point(9) = {0, 8, 0, coarse};     Point(10) = {-3, 8, 0, fine};
Point(11) = {-3, 14, 0, fine};    Point(12) = {-12, 14, 0, coarse};
For i In {1:12}
  Line(i) = {i, i % 12 + 1};
EndFor
Curve Loop(1) = {1:12};  Plane Surface(1) = {1};

Physical Surface("gas") = {1};
Physical Curve("piston") = {2};
Physical Curve("suction") = {6};
Physical Curve("discharge") = {12};
Physical Curve("housing") = {3:5, 7:11};
