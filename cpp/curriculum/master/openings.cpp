#include "curriculum/master/openings.hpp"

#include <cmath>

namespace courseswarm::curriculum {

constexpr int kBisections = 24;

Openings::Openings(const Decomposition& decomposition, std::span<Row> rows)
    : problem_(decomposition.problem), linking_rows_(decomposition.linking_rows), rows_(rows) {
    const ProblemData& problem = decomposition.problem;
    for (const LinkingRows::Range& range : decomposition.linking_rows.ranges()) {
        const Offering& offering = problem.offerings[range.offering];
        const int most = std::max(problem.student_count(), offering.minimum);
        openings_.push_back({range, static_cast<double>(offering.minimum),
                             static_cast<double>(std::min(offering.capacity, most))});
        open(openings_.back(), offering.can_run());
        openings_.back().decided = !offering.can_run();
    }
}

void Openings::open(Opening& opening, double degree) {
    opening.degree = degree;
    Row& seats = rows_[opening.rows.offering];
    seats.lower = degree * opening.minimum;
    seats.upper = degree * opening.capacity;
    for (int row = opening.rows.first; row < opening.rows.end; ++row) {
        rows_[row].upper = degree * linking_rows_.students_in(row);
    }
}

// What opening it a little further would earn. That falls as the degree grows.
double Openings::profit(Opening& opening, double degree, double penalty) {
    Row seats = rows_[opening.rows.offering];
    seats.lower = degree * opening.minimum;
    seats.upper = degree * opening.capacity;
    const double dual = seats.augmented_dual(penalty);
    double sum = dual * (dual < 0 ? opening.minimum : opening.capacity);
    for (const auto [pressure, students] : pressures_) {
        sum += students * std::max(0.0, pressure - penalty * degree * students);
    }
    return sum;
}

void Openings::balance(double penalty) {
    for (Opening& opening : openings_) {
        pressures_.clear();
        if (opening.decided) continue;
        double degree = 1;
        if (profit(opening, 1, penalty) < 0) {  // linking rows only add to it
            for (int row = opening.rows.first; row < opening.rows.end; ++row) {
                const Row& linking_row = rows_[row];
                const double pressure = linking_row.dual + penalty * linking_row.usage;
                if (pressure > 0)
                    pressures_.push_back({pressure, double(linking_rows_.students_in(row))});
            }
            double low = 0;
            const bool stays_open = profit(opening, 1, penalty) >= 0;
            for (int step = 0; !stays_open && step < kBisections; ++step) {
                const double middle = (low + degree) / 2;
                (profit(opening, middle, penalty) < 0 ? degree : low) = middle;
            }
        }
        if (degree != opening.degree) open(opening, degree);
    }
}

bool Openings::decide_some(double share) {
    const auto doubt = [](const Opening* o) { return std::min(o->degree, 1 - o->degree); };
    std::vector<Opening*> half_open;
    for (Opening& opening : openings_) {
        if (doubt(&opening) > params::kNearlyWhole) half_open.push_back(&opening);
    }
    std::ranges::stable_sort(half_open, {}, doubt);
    half_open.resize(static_cast<std::size_t>(std::ceil(share * double(half_open.size()))));
    for (Opening* opening : half_open) {
        open(*opening, std::round(opening->degree));
        opening->decided = true;
    }
    return !half_open.empty();
}

void Openings::decide_all() {
    for (Opening& opening : openings_) {
        open(opening, std::round(opening.degree));
        opening.decided = true;
    }
}

void Openings::decide_as_in(const Plan& plan) {
    if (openings_.empty()) return;
    const Occupancy seats(problem_, plan);
    for (Opening& opening : openings_) opening.degree = seats.seated(opening.rows.offering) > 0;
    decide_all();
}

}  // namespace courseswarm::curriculum
