// Groups of students who compete for the same seats, and so can make room for each other.
#pragma once

#include <mutex>
#include <vector>

#include "curriculum/master/decomposition.hpp"
#include "support/random.hpp"

namespace courseswarm::curriculum {

class Neighbourhoods {
  public:
    explicit Neighbourhoods(const Decomposition& decomposition) : decomposition_(decomposition) {}

    // Groups of up to `size` students, with nobody in two.
    std::vector<std::vector<int>> draw(int count, int size, Random& random) const;

  private:
    std::vector<int> draw_one(int size, std::vector<bool>& drawn, Random& random) const;

    const Decomposition& decomposition_;
    mutable std::once_flag indexed_;  // most tiers end without regrouping
    mutable Ragged<int> wanting_;     // students, by objective
};

}  // namespace courseswarm::curriculum
