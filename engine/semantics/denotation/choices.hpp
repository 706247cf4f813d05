#pragma once

#include <cstdint>
#include <vector>

namespace uriel::engine::denotation {

/// A state's number in its `StateSpace`.
using State = std::uint32_t;
/// Sorted, without repeats.
using States = std::vector<State>;

/// What a program does from one state: the least postconditions that it is sure to establish. An
/// angel picks one of the sets, as a logical constant does, and a demon picks the final state in
/// it. Code has at most one set.
class Choices {
public:
    /// It may abort or run for ever, and so promises nothing. This is the default, and the least.
    static Choices abort() { return {}; }
    /// Of no state at all, it is a miracle.
    static Choices any_of(States states);
    static Choices just(State state) { return any_of({state}); }

    [[nodiscard]] bool aborts() const { return sets_.empty(); }
    [[nodiscard]] const std::vector<States>& sets() const { return sets_; }

    /// Adds an alternative that the angel may take, or one that the demon may.
    void offer(const Choices& other);
    void risk(const Choices& other);

    /// Goes on from each final state as `next(state)` says.
    template <typename Next> [[nodiscard]] Choices then(const Next& next) const {
        Choices all;
        for (const States& set : sets_) {
            Choices each = any_of({});
            for (auto state = set.begin(); state != set.end() && !each.aborts(); ++state) {
                each.risk(next(*state));
            }
            all.offer(each);
        }
        return all;
    }

    /// Whether the other establishes every postcondition that this one does.
    [[nodiscard]] bool is_refined_by(const Choices& other) const;
    bool operator==(const Choices& other) const = default;

private:
    void add(States set);

    std::vector<States> sets_; // sorted, and none within another
};

} // namespace uriel::engine::denotation
