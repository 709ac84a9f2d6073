#include "curriculum/pricing/candidates.hpp"

#include <bit>
#include <numeric>
#include <tuple>

namespace courseswarm::curriculum {
namespace {

using Lists = std::vector<std::vector<int>>;

// Groups the goals, joining those taught together while they fit in a block.
// Goals with few teachers come first, because branching on them early keeps the tree narrow.
Lists group_into_blocks(const Lists& teachers, int options) {
    const int count = static_cast<int>(teachers.size());
    std::vector<int> order(count), leader(count), size(count, 1), first_taught(options, kNone);
    std::iota(order.begin(), order.end(), 0);
    std::iota(leader.begin(), leader.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) {
        return std::pair(teachers[a].size(), a) < std::pair(teachers[b].size(), b);
    });
    const auto find = [&](int goal) {
        while (leader[goal] != goal) goal = leader[goal];
        return goal;
    };
    for (int goal : order) {
        for (int option : teachers[goal]) {
            if (first_taught[option] == kNone) first_taught[option] = goal;
            const int a = find(first_taught[option]), b = find(goal);
            if (a == b || size[a] + size[b] > kBlockBits) continue;
            leader[b] = a;
            size[a] += size[b];
        }
    }
    Lists blocks;
    std::vector<int> block_of(count, kNone);
    for (int goal : order) {
        int& block = block_of[find(goal)];
        if (block == kNone) {
            block = static_cast<int>(blocks.size());
            blocks.emplace_back();
        }
        blocks[block].push_back(goal);
    }
    return blocks;
}

}  // namespace

Candidates CandidatesBuilder::build(int student, bool blank) {
    Candidates own;
    add_options(student, blank, own);
    list_wanted(student, own);
    add_requests(student, own);
    add_needs(student, own);
    note_purposes(own);
    own.network = Network::of(problem_, own);
    own.ceiling = own.within_reach;
    return own;
}

void CandidatesBuilder::add_options(int student, bool blank, Candidates& own) {
    auto& useful = useful_.find(student, [&](int offering) {
        return !blank && (with_seatless_ || problem_.offerings[offering].capacity > 0) &&
               could_take(problem_, student, offering);
    });
    learning_.keep_reachable(student, useful);
    own.offerings.reserve(useful.size());
    const auto is_section = [&](int o) { return problem_.offerings[o].is_section(); };
    std::ranges::remove_copy_if(useful, std::back_inserter(own.offerings), is_section);
    own.whole = static_cast<int>(own.offerings.size());
    std::vector<int> families;
    for (int offering : useful) {
        if (!is_section(offering)) continue;
        own.offerings.push_back(offering);
        const int family = problem_.offerings[offering].family;
        if (!contains(families, family)) families.push_back(family);
    }
    for (int family : families) {
        for (int shape : problem_.shapes_of(family)) add_shape(shape, own);
    }
}

// Parts with few sections come first, as they leave the least choice to the others.
void CandidatesBuilder::add_shape(int shape, Candidates& own) const {
    Lists parts;
    Load least_load{};
    for (int part : problem_.shape_parts[shape]) {
        auto& positions = parts.emplace_back();
        Load least;
        least.fill(kNoLimit);
        for (int section : problem_.part_sections[part]) {
            const int position = own.position_of(problem_, section);
            if (position == kNone) continue;
            positions.push_back(position);
            const Load load = load_of(problem_.offerings[section]);
            for (int i = 0; i < kLoadCount; ++i) least[i] = std::min(least[i], load[i]);
        }
        if (positions.empty()) return;
        for (int i = 0; i < kLoadCount; ++i) {
            least_load[i] = kLoadRules[i].adds_sections ? least_load[i] + least[i]
                                                        : std::max(least_load[i], least[i]);
        }
    }
    std::ranges::stable_sort(parts, {}, &std::vector<int>::size);
    const int first = own.sections.size();
    for (const auto& positions : parts) own.sections.push_back(positions);
    own.shapes.push_back({first, own.sections.size(), least_load});
}

// Leaves each wanted objective's place in `slot_`.
void CandidatesBuilder::list_wanted(int student, const Candidates& own) {
    wanted_.clear();
    for (int request : problem_.requests[student]) {
        for (const auto& [objective, rank] : problem_.request_alternatives[request]) {
            if (slot_[objective] == kNone) {
                slot_[objective] = static_cast<int>(wanted_.size());
                wanted_.push_back({objective});
            }
            ++wanted_[slot_[objective]].requests;
        }
    }
    taught_.assign(own.option_count(), 0);
    for (int option = 0; option < own.option_count(); ++option) {
        for (int objective : problem_.teaches(own.offering_of(option))) {
            if (slot_[objective] == kNone || learning_.knew(objective)) continue;
            wanted_[slot_[objective]].teachers.push_back(option);
            ++taught_[option];
        }
    }
}

// The cover table is the quicker bound, and the tighter for goals that are taught together. But
// it knows no choice, no clash among sections and no cost below zero.
void CandidatesBuilder::add_requests(int student, Candidates& own) {
    const auto requests = problem_.requests[student];
    const auto is_plain = [&](int request) {
        const auto listed = problem_.request_alternatives[request];
        return listed.size() == 1 && wanted_[slot_[listed[0].objective]].requests == 1;
    };
    const bool table_suits_all =
        own.shapes.empty() && !problem_.has_minimum() && std::ranges::all_of(requests, is_plain);
    const auto teaches_more = [&](int option) { return taught_[option] > 1; };
    Lists teachers;
    for (int request : requests) {
        Wanted& first = wanted_[slot_[problem_.request_alternatives[request][0].objective]];
        if (!is_plain(request)) {
            add_open_request(request, own);
        } else if (learning_.knew(first.objective)) {
            ++own.known;
        } else if (first.teachers.empty()) {
            continue;
        } else if (table_suits_all || std::ranges::any_of(first.teachers, teaches_more)) {
            teachers.push_back(std::move(first.teachers));
        } else {
            add_open_request(request, own);
        }
    }
    for (const Wanted& one : wanted_) slot_[one.objective] = kNone;
    own.within_reach += own.known + static_cast<int>(teachers.size());
    add_cover(teachers, own);
    if (!own.requests.empty()) finish_open_requests(own);
}

void CandidatesBuilder::add_open_request(int request, Candidates& own) {
    const int first = static_cast<int>(own.alternatives.size());
    for (const auto& [objective, rank] : problem_.request_alternatives[request]) {
        Wanted& wanted = wanted_[slot_[objective]];
        const bool known = learning_.knew(objective);
        if (!known && wanted.teachers.empty()) continue;
        own.entangled |= known || wanted.requests > 1;
        if (wanted.target == kNone) {
            wanted.target = own.target_teachers.size();
            own.target_teachers.push_back(wanted.teachers);
        }
        own.alternatives.push_back({wanted.target, rank});
    }
    const int end = static_cast<int>(own.alternatives.size());
    const int need = std::min(problem_.request_needs[request], end - first);
    if (need > 0) own.requests.push_back({need, first, end});
    own.within_reach += need;
}

void CandidatesBuilder::finish_open_requests(Candidates& own) const {
    own.targets = transposed(own.target_teachers, own.option_count());
    for (int taught : taught_) own.shares.push_back(1.0 / std::max(1, taught));
    const auto ways_to_take = [&](int option) {
        if (option < own.whole) return 1.0;
        double ways = 1;
        for (int part = own.shape(option).first_part; part < own.shape(option).end_part; ++part) {
            ways *= static_cast<double>(own.sections[part].size());
        }
        return ways;
    };
    std::ranges::stable_sort(own.requests, {}, [&](const OpenRequest& request) {
        double ways = 0;
        for (int a = request.first; a < request.end; ++a) {
            for (int option : own.target_teachers[own.alternatives[a].target]) {
                ways += ways_to_take(option);
            }
        }
        return ways;
    });
}

void CandidatesBuilder::add_cover(const Lists& teachers, Candidates& own) const {
    const int options = own.option_count();
    std::vector<std::pair<int, Cover>> covers;
    std::vector<int> masks(options);
    for (const auto& members : group_into_blocks(teachers, options)) {
        const auto number = static_cast<std::uint16_t>(own.blocks.size());
        GoalBlock block{own.teachers.size(), static_cast<int>(members.size()),
                        static_cast<int>(own.masks.size()), 0, own.table_size};
        for (int bit = 0; bit < block.width; ++bit) {
            own.teachers.push_back(teachers[members[bit]]);
            for (int option : teachers[members[bit]]) masks[option] |= 1 << bit;
        }
        for (int option = 0; option < options; ++option) {
            const auto mask = static_cast<std::uint8_t>(std::exchange(masks[option], 0));
            if (mask == 0) continue;
            const auto found =
                std::find(own.masks.begin() + block.first_mask, own.masks.end(), mask);
            const auto index = static_cast<int>(found - own.masks.begin());
            if (found == own.masks.end()) own.masks.push_back(mask);
            const double share = static_cast<double>(std::popcount(mask)) / taught_[option];
            covers.push_back({option, {number, mask, index, share}});
        }
        block.end_mask = static_cast<int>(own.masks.size());
        own.table_size += 1 << block.width;
        own.blocks.push_back(block);
    }
    std::ranges::sort(covers, {}, [](const auto& c) { return std::pair(c.first, c.second.block); });
    own.covers.reserve(options, covers.size());
    std::vector<Cover> row;
    auto next = covers.begin();
    for (int option = 0; option < options; ++option) {
        for (row.clear(); next != covers.end() && next->first == option; ++next) {
            row.push_back(next->second);
        }
        own.covers.push_back(row);
    }
}

void CandidatesBuilder::add_needs(int student, Candidates& own) {
    Lists suppliers;
    for (const Pin& pin : problem_.pins[student]) {
        if (!pin.must) continue;
        own.pins.push_back(pin);
        const auto is_named = [&](int p) {
            return pin.names(problem_.offerings[own.offerings[p]]);
        };
        auto& named = suppliers.emplace_back();
        for (int option = 0; option < own.option_count(); ++option) {
            bool holds = option < own.whole && is_named(option);
            if (option >= own.whole) {
                const Shape& shape = own.shape(option);
                for (int part = shape.first_part; part < shape.end_part; ++part) {
                    holds |= std::ranges::any_of(own.sections[part], is_named);
                }
            }
            if (holds) named.push_back(option);
        }
    }
    std::vector<int> lacking;
    std::vector<Need> row;
    const auto note = [&](std::span<const int> objectives, bool concurrent) {
        for (int base : objectives) {
            if (learning_.knew(base)) continue;
            if (slot_[base] == kNone) {
                slot_[base] = static_cast<int>(suppliers.size());
                suppliers.emplace_back();
                lacking.push_back(base);
            }
            row.push_back({slot_[base], concurrent});
        }
    };
    Ragged<Need> needs;
    needs.reserve(static_cast<int>(own.offerings.size()), 0);
    for (int offering : own.offerings) {
        row.clear();
        note(problem_.needs(offering), false);
        note(problem_.corequisites(offering), true);
        needs.push_back(row);
    }
    if (suppliers.empty()) return;
    for (int option = 0; option < own.option_count(); ++option) {
        for (int objective : problem_.teaches(own.offering_of(option))) {
            if (slot_[objective] != kNone) suppliers[slot_[objective]].push_back(option);
        }
    }
    for (int base : lacking) slot_[base] = kNone;
    own.needs = std::move(needs);
    own.suppliers = Ragged<int>::of(suppliers);
}

void CandidatesBuilder::note_purposes(Candidates& own) const {
    if (own.requests.empty() && !problem_.has_minimum()) return;
    own.entangled |= own.suppliers.size() > 0 ||
                     std::ranges::any_of(taught_, [](int taught) { return taught > 1; });
    if (own.requests.empty() || !problem_.has_minimum()) return;
    for (int option = 0; option < own.option_count(); ++option) {
        own.single_purpose.push_back(taught_[option] == 1 && own.targets[option].size() == 1);
    }
    for (int option : own.suppliers.items()) own.single_purpose[option] = false;
}

}  // namespace courseswarm::curriculum
