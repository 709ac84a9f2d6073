// One run of a method, driven by ask and tell. It keeps the budget, the best point and the history.
#pragma once

#include <optional>

#include "optimize/method.hpp"

namespace courseswarm::optimize {

struct SearchSettings {
    std::string method;
    Options options;  // every option of the method
    int swarm_size;
    std::uint64_t seed;
    std::int64_t evaluations;
    std::optional<double> target;       // end at this value or below
    std::optional<std::int64_t> stall;  // end after so many evaluations without a better value
};

enum class Ending { none, target, stall, budget };

class Search {
  public:
    // `starts` holds whole points within the box, which replace the first random particles.
    Search(Box box, std::span<const double> starts, const SearchSettings& settings);
    Search(const Search&) = delete;  // the method refers to `run_`

    // The points to evaluate next: the same until `tell`, and none once the search has ended.
    std::span<const double* const> ask() const { return points_; }

    // Takes the values of the points asked for. Given only the first few, it asks for the rest.
    void tell(std::span<const double> values);

    Ending ending() const { return ending_; }
    int dimension() const { return run_.box.dimension(); }
    std::int64_t evaluations() const { return run_.evaluations; }
    std::int64_t generations() const { return generations_; }  // those with a value told
    bool between_generations() const { return run_.generation > generations_; }
    const Particle& best() const { return run_.best; }

    // Two numbers for each improvement: the evaluations so far, and the new best value.
    const std::vector<double>& history() const { return history_; }

  private:
    Ending find_ending() const;
    void offer(const Batch& batch);

    SearchSettings settings_;
    Run run_;
    Steps steps_;
    Batch waiting_;
    std::vector<const double*> points_;
    std::vector<double> history_;
    std::int64_t improved_at_ = 0, generations_ = 0;
    Ending ending_ = Ending::none;
};

}  // namespace courseswarm::optimize
