// A whole number that throws std::overflow_error instead of wrapping round. Proofs add up in these.
#pragma once

#include <cmath>
#include <compare>
#include <cstdint>
#include <stdexcept>

namespace courseswarm {

class Exact {
  public:
    Exact(std::int64_t value = 0) : value_(value) { check(static_cast<double>(value)); }

    static Exact floor(double number) {
        check(number);
        return static_cast<std::int64_t>(std::floor(number));
    }

    std::int64_t value() const { return value_; }

    friend Exact operator+(Exact a, Exact b) { return a.value_ + b.value_; }
    friend Exact operator-(Exact a, Exact b) { return a.value_ - b.value_; }
    friend Exact operator*(Exact a, Exact b) {
        check(static_cast<double>(a.value_) * static_cast<double>(b.value_));
        return a.value_ * b.value_;
    }
    Exact& operator+=(Exact more) { return *this = *this + more; }
    Exact& operator-=(Exact less) { return *this = *this - less; }
    auto operator<=>(const Exact&) const = default;

    // Rounds down, also below zero. The divisor must be positive.
    Exact divided_by(Exact divisor) const {
        return value_ / divisor.value_ - (value_ % divisor.value_ < 0);
    }

  private:
    // Half the range, so that the sum of two that pass cannot wrap before it is checked.
    static void check(double number) {
        if (!(std::abs(number) < 0x1p62)) throw std::overflow_error("a number is too large");
    }

    std::int64_t value_;
};

}  // namespace courseswarm
