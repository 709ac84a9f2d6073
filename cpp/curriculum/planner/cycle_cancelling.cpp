#include "curriculum/planner/cycle_cancelling.hpp"

#include <utility>

#include "curriculum/master/openings.hpp"
#include "curriculum/planner/params.hpp"
#include "curriculum/planner/row_usage.hpp"

namespace courseswarm::curriculum {
namespace {

// The arcs of one plan, and Bellman and Ford's search of them. Every row starts at distance 0,
// since a path may begin by leaving a seat empty.
class ExchangeGraph {
  public:
    ExchangeGraph(std::span<ColumnPool> column_pools, RowUsage& usage)
        : column_pools_(column_pools),
          usage_(usage),
          nodes_(usage.seat_rows),
          moved_(column_pools.size()) {
        for (int student = 0; student < std::ssize(column_pools); ++student) {
            for (int column = 0; column < column_pools[student].size(); ++column)
                add_arcs(student, column);
        }
    }

    bool has_cancelled() const { return cancelled_; }

    // Returns whether any distance fell.
    bool relax() {
        bool fell = false;
        for (const Arc& arc : arcs_) {
            const double distance = (arc.from == kNone ? 0 : nodes_[arc.from].distance) + arc.cost;
            if (distance > (arc.to == kNone ? 0 : nodes_[arc.to].distance) - kLeastGain) continue;
            if (moved_[arc.student]) continue;
            if (arc.to == kNone) {
                cancel(arc);
            } else {
                nodes_[arc.to].distance = distance, nodes_[arc.to].last = &arc;
                fell = true;
            }
        }
        cancel_closed_cycles();
        return fell;
    }

  private:
    static constexpr double kLeastGain = 1e-6;

    // Without `from` it frees no full row, and without `to` it joins none.
    struct Arc {
        int student, column, from, to;
        double cost;
    };
    struct Node {
        double distance = 0;
        const Arc* last = nullptr;  // of the shortest path to it
        std::int64_t walk = 0;      // the last to pass through
    };

    // A floor outweighs any gain.
    double cost_of(const ColumnPool& columns, int column) const {
        double cost = columns[columns.held].gain - columns[column].gain;
        for (int f = 0; f < columns.floors; ++f) {
            cost += params::kFloorCost *
                    (columns.uses_of(column)[f] - columns.uses_of(columns.held)[f]);
        }
        return cost;
    }

    void add_arcs(int student, int column) {
        const ColumnPool& columns = column_pools_[student];
        if (column == columns.held) return;
        const auto held = columns.rows_of(columns.held), wanted = columns.rows_of(column);
        const auto is_full = [&](int row) {
            return row < usage_.seat_rows && usage_.rows[row].usage >= usage_.rows[row].upper;
        };
        Arc arc{student, column, kNone, kNone, cost_of(columns, column)};
        for (int row : wanted) {
            if (is_full(row) && !contains(held, row) && std::exchange(arc.to, row) != kNone) return;
        }
        for (int row : held) {
            if (!is_full(row) || contains(wanted, row)) continue;
            arc.from = row;
            arcs_.push_back(arc);
        }
        if (arc.from == kNone) arcs_.push_back(arc);
    }

    const Arc* before(const Arc& arc) const {
        return arc.from == kNone ? nullptr : nodes_[arc.from].last;
    }

    void cancel_closed_cycles() {
        const std::int64_t first = walks_ + 1;
        for (const Node& start : nodes_) {
            const Arc* arc = start.last;
            for (++walks_; arc && nodes_[arc->to].walk < first; arc = before(*arc)) {
                nodes_[arc->to].walk = walks_;
            }
            if (arc && nodes_[arc->to].walk == walks_) cancel(*arc);
        }
    }

    double floor_violation() const {
        double sum = 0;
        for (const Row& floor : std::span(usage_.rows).subspan(usage_.first_floor))
            sum += floor.violation();
        return sum;
    }

    // Makes the moves that lead to `last`. Earlier moves may have spoilt them, and the graph knows
    // nothing of minimum sizes, so they are taken back unless they gain and break nothing more.
    void cancel(const Arc& last) {
        double cost = 0;
        const double missing = floor_violation();
        undo_.clear();
        for (const Arc* arc = &last; arc && !moved_[arc->student]; arc = before(*arc)) {
            ColumnPool& columns = column_pools_[arc->student];
            cost += arc->cost;
            undo_.emplace_back(arc->student, columns.held);
            moved_[arc->student] = true;
            usage_.move(columns, arc->column);
        }
        if (cost < -kLeastGain && usage_.violation == 0 &&
            floor_violation() <= missing + RowUsage::kSlightest) {
            cancelled_ = true;
            return;
        }
        for (const auto& [student, column] : undo_) {
            usage_.move(column_pools_[student], column);
            moved_[student] = student == last.student;  // or it would be tried again and again
        }
    }

    const std::span<ColumnPool> column_pools_;
    RowUsage& usage_;
    std::vector<Arc> arcs_;
    std::vector<Node> nodes_;  // by seat row
    std::vector<char> moved_;  // by student: their arcs are out of date
    std::vector<std::pair<int, int>> undo_;
    std::int64_t walks_ = 0;
    bool cancelled_ = false;
};

}  // namespace

std::optional<Plan> cancel_cycles(const Master& master, std::span<ColumnPool> column_pools,
                                  const Plan& plan, const Deadline& deadline) {
    std::vector<Row> rows = master.rows;
    Openings(*master.decomposition, rows).decide_as_in(plan);
    RowUsage usage(master, std::move(rows), column_pools, plan);
    bool improved = false;
    for (int round = 0; round < params::kGraphs && !deadline.passed(); ++round) {
        ExchangeGraph graph(column_pools, usage);
        for (int pass = 0; pass < params::kPassesPerGraph && !deadline.passed(); ++pass) {
            if (!graph.relax()) break;
        }
        if (!graph.has_cancelled()) break;
        improved = true;
    }
    if (!improved) return std::nullopt;
    return held_plan(column_pools, master.decomposition->threads);
}

}  // namespace courseswarm::curriculum
