#include <pentaflow/slab/geometry.h>
#include <pentaflow/slab/locator.h>

#include <algorithm>
#include <limits>

#include "slice_lookup.h"

namespace pentaflow
{
  namespace
  {
    constexpr double far_away = std::numeric_limits<double>::max();

    /// Places whose weights in a cell differ by less are the same. It allows
    /// for the round-off of a mesh generator.
    constexpr double match_tolerance = 1e-6;

    /// The box around a rank's points, and one of them.
    struct Territory
    {
      Point lower  = {{far_away, far_away, far_away, 0}};
      Point upper  = {{-far_away, -far_away, -far_away, 0}};
      Point sample = {};

      bool
      is_empty() const
      {
        return lower[0] > upper[0];
      }

      void
      add(const Point &point)
      {
        sample = point;
        for (unsigned int i = 0; i < time_axis; ++i)
          {
            lower[i] = std::min(lower[i], point[i]);
            upper[i] = std::max(upper[i], point[i]);
          }
      }

      double
      distance_to(const Point &point) const
      {
        Point nearest = point;
        for (unsigned int i = 0; i < time_axis; ++i)
          nearest[i] = std::clamp(point[i], lower[i], upper[i]);
        return spatial_distance(point, nearest);
      }
    };

    /// Answers questions from this rank's cells. An answer is a row of numbers:
    /// the distance, the fit, and the values.
    class Sampler
    {
    public:
      explicit Sampler(const SliceValues &slice_values)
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
          simplex(source.slice.cell_points, location.cell, n);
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
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int i = 0; i < source.stride; ++i)
            row[2 + i] += location.weights[a] * source.at(corners[a])[i];
      }

      const SliceValues &source;
      Locator            locator;
    };

    /// Collective. Improves the @p rows of places outside this rank's cells, by
    /// asking those ranks that may have nearer ones.
    void
    ask_other_ranks(const SliceValues           &source,
                    const Sampler               &sampler,
                    const std::span<const Point> places,
                    std::vector<double>         &rows)
    {
      const Communicator &comm  = source.communicator;
      const std::size_t   width = source.stride + 2;
      Territory           own;
      for (const Point &point : source.slice.points)
        own.add(point);
      const auto territories = comm.all_gather(std::vector{own});

      std::vector<std::vector<Point>> questions(comm.size());
      std::vector<std::vector<Index>> askers(comm.size());
      for (Index i = 0; i < places.size(); ++i)
        if (double bound = rows[i * width]; bound > 0)
          {
            for (const Territory &territory : territories)
              if (!territory.is_empty())
                bound = std::min(bound,
                                 spatial_distance(places[i], territory.sample));
            for (int rank = 0; rank < comm.size(); ++rank)
              if (rank != comm.rank() && !territories[rank].is_empty() &&
                  territories[rank].distance_to(places[i]) <=
                    bound * (1 + match_tolerance))
                {
                  questions[rank].push_back(places[i]);
                  askers[rank].push_back(i);
                }
          }

      std::vector<std::vector<double>> answers;
      for (const auto &asked : comm.exchange(questions))
        answers.push_back(sampler.answer(asked));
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
    const Sampler       sampler(source);
    std::vector<double> rows = sampler.answer(places);
    ask_other_ranks(source, sampler, places, rows);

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
} // namespace pentaflow
