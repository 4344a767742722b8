// A NACA 0012 with a sharp trailing edge and a chord of 1, in a circle of 50
// chords. The mesh knows nothing of the flow: it is for adaptation to start from.
far = 50;
near_size = 0.08;
far_size = 25;

// The standard thickness closes at x = 1.008930411365, which is scaled to 1.
length = 1.008930411365;
For i In {0:399}
  s = length*(1 + Cos(Pi*i/200))/2;
  y = 0.6*(0.2969*Sqrt(s) - 0.126*s - 0.3516*s^2 + 0.2843*s^3 - 0.1015*s^4);
  Point(1 + i) = {s/length, (i == 0 ? 0 : i < 200 ? y : -y)/length, 0, near_size};
EndFor
Spline(1) = {1:201};
Spline(6) = {201:400, 1};

Point(501) = {0.5, 0, 0};
For i In {0:3}
  Point(502 + i) = {0.5 + far*Cos(Pi*i/2), far*Sin(Pi*i/2), 0, far_size};
EndFor
For i In {0:3}
  Circle(2 + i) = {502 + i, 501, 502 + (i + 1) % 4};
EndFor

Curve Loop(1) = {2:5};
Curve Loop(2) = {1, 6};
Plane Surface(1) = {1, 2};

Physical Surface("gas") = {1};
Physical Curve("airfoil") = {1, 6};
Physical Curve("far") = {2:5};
