// The share of a search's time that one of its stages may use.
#pragma once

#include "support/stop.hpp"

namespace courseswarm::curriculum {

class Deadline {
  public:
    explicit Deadline(const Stop& stop)
        : stop_(&stop), from_(stop.elapsed()), until_(stop.limit()) {}

    // An earlier deadline, which allows this share of the time that is left.
    Deadline part(double share) const {
        Deadline nearer(*stop_);
        nearer.until_ = nearer.from_ + share * (until_ - nearer.from_);
        return nearer;
    }

    bool passed() const { return stop_->requested() || stop_->elapsed() >= until_; }

    // The share of the time that is used up. It stays at 0 if there is no limit.
    double progress() const { return passed() ? 1 : (stop_->elapsed() - from_) / (until_ - from_); }

  private:
    const Stop* stop_;
    double from_, until_;
};

}  // namespace courseswarm::curriculum
