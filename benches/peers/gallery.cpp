// CGAL's exact visibility by triangular expansion, and the union of the views.
// Usage: gallery GUARDS.csv GALLERY.wkt. The gallery has no holes, and each guard is one of its
// vertices. Prints the share that is seen.
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_set_2.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <set>
#include <string>
#include <vector>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Point = Kernel::Point_2;
using Polygon = CGAL::Polygon_2<Kernel>;
using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Kernel>>;

// Every two numbers in a file.
static std::vector<Point> points_in(const char *path) {
  std::ifstream file(path);
  const std::string text(std::istreambuf_iterator<char>(file), {});
  std::vector<double> numbers;
  for (char *at = const_cast<char *>(text.c_str()); *at;) {
    if (*at == '-' || (*at >= '0' && *at <= '9')) numbers.push_back(std::strtod(at, &at));
    else ++at;
  }
  std::vector<Point> points;
  for (size_t at = 0; at + 1 < numbers.size(); at += 2) points.emplace_back(numbers[at], numbers[at + 1]);
  return points;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  const auto listed = points_in(arguments[1]), ring = points_in(arguments[2]);
  const std::set<Point> guards(listed.begin(), listed.end());
  const Polygon gallery(ring.begin(), ring.end() - 1);
  Arrangement floor;
  CGAL::insert_non_intersecting_curves(floor, gallery.edges_begin(), gallery.edges_end());
  CGAL::Triangular_expansion_visibility_2<Arrangement, CGAL::Tag_true> visibility(floor);
  std::vector<Polygon> views;
  for (auto edge : floor.halfedge_handles()) {
    if (edge->face()->is_unbounded() || !guards.count(edge->target()->point())) continue;
    Arrangement seen;
    auto first = visibility.compute_visibility(edge->target()->point(), edge, seen)->outer_ccb(), side = first;
    views.emplace_back();
    do views.back().push_back(side->source()->point());
    while (++side != first);
  }
  CGAL::Polygon_set_2<Kernel> all;
  all.join(views.begin(), views.end());
  std::vector<CGAL::Polygon_with_holes_2<Kernel>> parts;
  all.polygons_with_holes(std::back_inserter(parts));
  double area = 0;
  for (const auto &part : parts) {
    area += CGAL::to_double(part.outer_boundary().area());
    for (const auto &hole : part.holes()) area += CGAL::to_double(hole.area());
  }
  std::printf("share %.9f\n", area / std::abs(CGAL::to_double(gallery.area())));
}
