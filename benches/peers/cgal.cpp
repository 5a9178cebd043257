// CGAL's exact union of discs, with four boxes that frame the region.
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
  std::vector<CGAL::Object> halves;
  Traits().make_x_monotone_2_object()(Traits::Curve_2(circle), std::back_inserter(halves));
  Polygon outline;
  for (const auto& half : halves) outline.push_back(CGAL::object_cast<Arc>(half));
  return outline;
}

static Polygon box(double left, double bottom, double right, double top) {
  const Point corners[] = {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
  Polygon outline;
  for (int side = 0; side < 4; ++side) outline.push_back(Arc(corners[side], corners[(side + 1) % 4]));
  return outline;
}

int main(int count, char** arguments) {
  std::FILE* file = count == 4 ? std::fopen(arguments[1], "r") : nullptr;
  char header[100];
  if (!file || !std::fgets(header, sizeof header, file)) return 2;
  std::vector<Polygon> shapes;
  for (double x, y, radius; std::fscanf(file, "%lf,%lf,%lf", &x, &y, &radius) == 3;) {
    shapes.push_back(disc(x, y, radius));
  }
  const double width = std::atof(arguments[2]), height = std::atof(arguments[3]);
  shapes.push_back(box(-width, -height, 0, height));
  shapes.push_back(box(0, -height, 2 * width, 0));
  shapes.push_back(box(width, 0, 2 * width, 2 * height));
  shapes.push_back(box(-width, height, width, 2 * height));
  CGAL::General_polygon_set_2<Traits> all;
  all.join(shapes.begin(), shapes.end());
  std::vector<Traits::General_polygon_with_holes_2> parts;
  all.polygons_with_holes(std::back_inserter(parts));
  std::puts(parts.size() == 1 && !parts[0].has_holes() ? "covered" : "gap");
  std::fflush(stdout);
  // Freeing the arrangement is no part of the answer.
  std::_Exit(0);
}
