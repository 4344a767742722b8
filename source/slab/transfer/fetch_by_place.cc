#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/locator.h>
#include <pentaflow/geometry/simplices.h>

#include <algorithm>
#include <limits>

#include "slice_lookup.h"

namespace pentaflow::inline slab
{
  namespace
  {
    constexpr double far_away = std::numeric_limits<double>::max();

    /// Places whose weights in a cell differ by less are the same. It allows
    /// for the round-off of a mesh generator.
    constexpr double match_tolerance = 1e-6;

    /// The box around a rank's points, and one of them.
    struct RankBounds : Bounds
    {
      Point sample = {};
    };

    /// Answers questions from this rank's cells. An answer is a row of numbers:
    /// the distance, the fit, and the values.
    class LocalSearch
    {
    public:
      explicit LocalSearch(const SliceValues &slice_values)
        : source(slice_values)
        , locator(source.slice.dimension,
                  source.slice.points,
                  source.slice.cell_points)
      {
      }

      std::vector<double>
      answer(const std::span<const Point> places) const
      {
        const std::size_t   width = source.stride + 2;
        std::vector<double> rows(places.size() * width, 0.);
        for (std::size_t i = 0; i < places.size(); ++i)
          if (const auto location = locator.locate(places[i]))
            fill(places[i], *location, &rows[i * width]);
          else
            rows[i * width] = far_away;
        return rows;
      }

    private:
      void
      fill(const Point &place, Locator::Location location, double *row) const
      {
        const unsigned int n = source.slice.dimension + 1;
        const auto         corners =
          entries_of(source.slice.cell_points, location.cell, n);
        const auto heaviest =
          std::ranges::max_element(location.weights) - location.weights.begin();
        const double weight = location.weights[heaviest];
        const double size   = spatial_distance(
          place, source.slice.points[corners[(heaviest + 1) % n]]);

        auto fit = Samples::Fit::other;
        if (weight > 1 - match_tolerance &&
            location.distance <= match_tolerance * size)
          {
            fit                        = Samples::Fit::vertex;
            location.weights           = {};
            location.weights[heaviest] = 1;
          }
        else if (weight < 1. / n + match_tolerance)
          fit = Samples::Fit::centroid;

        row[0] = location.distance;
        row[1] = static_cast<int>(fit);
        add_interpolated(
          {row + 2, source.stride}, source.values, corners, location.weights);
      }

      const SliceValues &source;
      Locator            locator;
    };

    /// Collective. Improves the @p rows of places outside this rank's cells, by
    /// asking those ranks that may have nearer ones.
    void
    ask_other_ranks(const SliceValues           &source,
                    const LocalSearch           &search,
                    const std::span<const Point> places,
                    std::vector<double>         &rows)
    {
      const Communicator       &comm   = source.communicator;
      const std::size_t         width  = source.stride + 2;
      const std::vector<Point> &points = source.slice.points;
      const RankBounds          own    = {bounds_of(points),
                              points.empty() ? Point() : points.back()};
      const auto                boxes  = comm.all_gather(std::vector{own});

      std::vector<std::vector<Point>> questions(comm.size());
      std::vector<std::vector<Index>> askers(comm.size());
      for (Index i = 0; i < places.size(); ++i)
        if (double bound = rows[i * width]; bound > 0)
          {
            for (const RankBounds &box : boxes)
              if (!box.is_empty())
                bound =
                  std::min(bound, spatial_distance(places[i], box.sample));
            for (int rank = 0; rank < comm.size(); ++rank)
              if (rank != comm.rank() && !boxes[rank].is_empty() &&
                  boxes[rank].distance_to(places[i]) <=
                    bound * (1 + match_tolerance))
                {
                  questions[rank].push_back(places[i]);
                  askers[rank].push_back(i);
                }
          }

      std::vector<std::vector<double>> answers;
      for (const auto &asked : comm.exchange(questions))
        answers.push_back(search.answer(asked));
      answers = comm.exchange(answers);

      for (int rank = 0; rank < comm.size(); ++rank)
        for (std::size_t i = 0; i < askers[rank].size(); ++i)
          if (double *const row = &rows[askers[rank][i] * width];
              answers[rank][i * width] < row[0])
            std::copy_n(&answers[rank][i * width], width, row);
    }
  } // namespace

  Samples
  fetch_by_place(const SliceValues &source, const std::span<const Point> places)
  {
    const LocalSearch   search(source);
    std::vector<double> rows = search.answer(places);
    ask_other_ranks(source, search, places, rows);

    Samples samples;
    for (std::size_t row = 0; row < rows.size(); row += source.stride + 2)
      {
        samples.fits.push_back(
          static_cast<Samples::Fit>(static_cast<int>(rows[row + 1])));
        std::copy_n(
          &rows[row + 2], source.stride, std::back_inserter(samples.values));
      }
    return samples;
  }
} // namespace pentaflow::inline slab
