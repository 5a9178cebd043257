// CGAL's exact union of discs, subtracted from a box.
// Usage: cgal SHAPES.csv WIDTH HEIGHT. Prints `covered` or `gap`.
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/General_polygon_set_2.h>
#include <CGAL/Gps_circle_segment_traits_2.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Gps_circle_segment_traits_2<Kernel>;
using Polygon = Traits::General_polygon_2;
using Arc = Traits::X_monotone_curve_2;
using Point = Kernel::Point_2;

static Polygon disc(double x, double y, double radius) {
  const Kernel::Circle_2 circle(Point(x, y), Kernel::FT(radius) * radius);
  const Traits::Point_2 left(Kernel::FT(x) - radius, y), right(Kernel::FT(x) + radius, y);
  Polygon outline;
  outline.push_back(Arc(circle, left, right, CGAL::COUNTERCLOCKWISE));
  outline.push_back(Arc(circle, right, left, CGAL::COUNTERCLOCKWISE));
  return outline;
}

int main(int count, char** arguments) {
  std::FILE* file = count == 4 ? std::fopen(arguments[1], "r") : nullptr;
  char header[100];
  if (!file || !std::fgets(header, sizeof header, file)) return 2;
  std::vector<Polygon> discs;
  for (double x, y, radius; std::fscanf(file, "%lf,%lf,%lf", &x, &y, &radius) == 3;) {
    discs.push_back(disc(x, y, radius));
  }
  CGAL::General_polygon_set_2<Traits> all;
  all.join(discs.begin(), discs.end());

  const double width = std::atof(arguments[2]), height = std::atof(arguments[3]);
  const Point corners[] = {{0, 0}, {width, 0}, {width, height}, {0, height}};
  Polygon box;
  for (int side = 0; side < 4; ++side) box.push_back(Arc(corners[side], corners[(side + 1) % 4]));
  CGAL::General_polygon_set_2<Traits> rest(box);
  rest.difference(all);
  std::puts(rest.is_empty() ? "covered" : "gap");
  std::fflush(stdout);
  // Freeing the arrangement is no part of the answer.
  std::_Exit(0);
}
