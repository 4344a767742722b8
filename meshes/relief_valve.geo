// The housing of relief_valve.prm, in mm: a nozzle 20 wide, whose flat rim at
// x = 0 is the seat, and a chamber that is open all round.
fine = 0.6;
coarse = 2.4;
Point(1) = {-50, 0, 0};
Point(2) = {-8, 0, 0, 1.7};
Point(3) = {0, 0, 0, 1.7};
Point(4) = {12, 0, 0, coarse};
Point(5) = {12, 17, 0, 1.4};
Point(6) = {12, 30, 0, coarse};
Point(7) = {-14, 30, 0, coarse};
Point(8) = {-14, 11.2, 0, coarse};
Point(9) = {0, 11.2, 0, fine};
Point(10) = {0, 10, 0, fine};
Point(11) = {-8, 10, 0, 1.7};
Point(12) = {-50, 10, 0};
For i In {1 : 12}
  Line(i) = {i, i % 12 + 1};
EndFor
Line(13) = {2, 11};

Curve Loop(1) = {2 : 10, -13};
Plane Surface(1) = {1};

// The pipe has rows of cells, so that a Mapping may draw it out.
Curve Loop(2) = {1, 13, 11, 12};
Plane Surface(2) = {2};
Transfinite Curve{1, 11} = 17;
Transfinite Curve{12, 13} = 7;
Transfinite Surface{2};

// Fine cells where the gap and the skirt pass.
Field[1] = Box;
Field[1].XMin = -2.5;
Field[1].XMax = 5;
Field[1].YMin = 9.5;
Field[1].YMax = 16;
Field[1].VIn = fine;
Field[1].VOut = coarse;
Field[1].Thickness = 6;
Background Field = 1;

Physical Surface("gas") = {1, 2};
Physical Curve("tank") = {12};
Physical Curve("axis") = {1, 2, 3};
Physical Curve("outlet") = {6};
Physical Curve("housing") = {4, 5, 7 : 11};
