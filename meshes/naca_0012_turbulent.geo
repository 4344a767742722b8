// A C-grid around a NACA 0012 with a sharp trailing edge and a chord of 1, for
// Re 6e6. The far field is 500 chords away, and the first cell is 4e-6 high.
far = 500;
n_airfoil = 128;  n_wake = 56;  n_normal = 110;

// The standard thickness closes at x = 1.008930411365, which is scaled to 1.
length = 1.008930411365;
For i In {-200:199}
  s = length*(1 - Cos(Pi*i/200))/2;
  y = 0.6*(0.2969*Sqrt(s) - 0.126*s - 0.3516*s^2 + 0.2843*s^3 - 0.1015*s^4);
  Point(201 + i) = {s/length, i == -200 ? 0 : (i < 0 ? -y : y)/length, 0};
EndFor
nose = 201;  tail = 1;
Point(501) = {1 - far, 0, 0};
Point(502) = {far, 0, 0};
Line(1) = {nose, 501};
Line(2) = {tail, 502};
Spline(10) = {nose:tail:-1};
Spline(20) = {nose:400, tail};

// The lower half, and then the upper.
For half In {1:2}
  k = 10*half;
  Point(500 + k) = {1, (2*half - 3)*far, 0};
  Point(501 + k) = {far, (2*half - 3)*far, 0};
  Circle(k + 1) = {501, tail, 500 + k};
  Line(k + 2) = {500 + k, 501 + k};
  Line(k + 3) = {tail, 500 + k};
  Line(k + 4) = {502, 501 + k};
  Curve Loop(k) = {k, k + 3, -(k + 1), -1};      Plane Surface(k) = {k};
  Curve Loop(k + 1) = {2, k + 4, -(k + 2), -(k + 3)};  Plane Surface(k + 1) = {k + 1};

  Transfinite Curve {k} = n_airfoil + 1 Using Bump 0.05;
  Transfinite Curve {k + 1} = n_airfoil + 1 Using Progression 0.975;
  Transfinite Curve {k + 2} = n_wake + 1 Using Progression 1.08;
  Transfinite Curve {k + 3} = n_normal + 1 Using Progression 1.166;
  Transfinite Curve {k + 4} = n_normal + 1 Using Progression 1.07;
  Transfinite Surface {k, k + 1};
EndFor
Transfinite Curve {1} = n_normal + 1 Using Progression 1.166;
Transfinite Curve {2} = n_wake + 1 Using Progression 1.225;

Physical Surface("gas") = {10, 11, 20, 21};
Physical Curve("airfoil") = {10, 20};
Physical Curve("far") = {11, 12, 14, 21, 22, 24};
