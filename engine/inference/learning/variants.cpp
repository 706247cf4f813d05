#include "engine/inference/learning/study.hpp"
#include "logic/data/measures.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

class VariantSearch {
public:
    VariantSearch(const Loop& loop, const Samples& samples)
        : loop_(loop), before_({std::from_range, samples.turns | std::views::keys}),
          after_({std::from_range, samples.turns | std::views::values}) {}

    Terms all() {
        Terms basics = distances();
        const Terms numbers = integers();
        for (const Term number : numbers) {
            if (loop_.varies(number)) {
                add_once(basics, number);
            }
        }
        std::ranges::for_each(basics, [&](Term each) { consider(Polynomial::of(each)); });
        for (const auto [own, other, sign] :
             std::views::cartesian_product(basics, numbers, std::array{-1, 1})) {
            consider(Polynomial::of(other) + Polynomial::of(own) * Number(sign));
        }
        for (const Term name : loop_.changed) {
            if (!name.type().is_scalar() && logic::is_measure(name.type())) {
                consider_measure(name);
            }
        }
        for (const auto [own, other] : std::views::cartesian_product(basics, basics)) {
            consider(Polynomial::of(own) + Polynomial::of(other));
            consider(Polynomial::of(own) * Number(2) + Polynomial::of(other));
        }
        for (const Term each : basics) {
            consider(Polynomial::of(logic::make(Op::Abs, {each})));
            consider(Polynomial::of(each) * Number(-1));
        }
        for (const auto [major, minor] : std::views::cartesian_product(basics, basics)) {
            if (major != minor && found_.size() < 4 && before_.size() > 0) {
                consider_measure(logic::tuple_of(Terms{major, minor}));
                consider_measure(logic::tuple_of(Terms{major, shifted(minor, 1)}));
                consider_measure(logic::tuple_of(Terms{shifted(major, 1), shifted(minor, 1)}));
            }
        }
        std::ranges::stable_sort(found_, {}, &std::pair<int, Term>::first);
        return {std::from_range, found_ | std::views::values};
    }

private:
    static Term shifted(Term term, std::int64_t by) {
        return written(Polynomial::of(term) + Polynomial(Number(by)));
    }

    [[nodiscard]] Terms integers() const {
        Terms found;
        for (const Term name : loop_.names) {
            if (name.type() == logic::Type::integer()) {
                found.push_back(name);
            } else if (name.type().is(logic::TypeKind::Array) &&
                       !loop_.site->scope.domain_of(name).length()) {
                found.push_back(logic::length(name));
            } else if (name.type() == logic::Type::boolean() && loop_.varies(name)) {
                found.push_back(logic::ite(name, logic::numeral(0), logic::numeral(1)));
                found.push_back(logic::ite(name, logic::numeral(1), logic::numeral(0)));
            }
        }
        return found;
    }

    /// Between the two sides of each test, and from each counter to its limit.
    [[nodiscard]] Terms distances() const {
        Terms found;
        for (const Counter& counter : loop_.counters) {
            if (counter.limit) {
                add_once(found,
                         written(difference_of(logic::equal(*counter.limit, counter.variable)) *
                                 Number(counter.step.sign())));
            }
        }
        for (const Term atom : atoms_in(loop_.formulas())) {
            if (compares_numbers(atom) && atom[0].type() == logic::Type::integer() &&
                loop_.varies(atom) && !atom.contains(Op::Initial) && !atom.contains(Op::Store) &&
                !is_opaque(atom)) {
                add_once(found, written(difference_of(atom) * Number(-1)));
                add_once(found, written(difference_of(atom)));
            }
        }
        return found;
    }

    void consider(const Polynomial& polynomial) {
        constexpr std::int64_t largest_shift = 4;
        const Term measure = written(polynomial);
        if (!loop_.varies(measure) || !seen_.insert(measure).second) {
            return;
        }
        std::int64_t least = 0;
        for (std::size_t turn = 0; turn < before_.size(); ++turn) {
            const Entry was(before_.value(turn, measure));
            const Entry is(after_.value(turn, measure));
            if (!was.is_defined || !is.is_defined ||
                (is.rough >= was.rough && is.rough < (std::int64_t{1} << 40U))) {
                return;
            }
            least = std::min(least, loop_.is_bounded_after ? is.rough : was.rough);
        }
        if (least >= -largest_shift) {
            found_.emplace_back((polynomial.is_linear() ? 0 : 2) + (least == 0 ? 0 : 1),
                                shifted(measure, -least));
        }
    }

    void consider_measure(Term measure) {
        const Terms ranks = logic::ranks_of(measure);
        for (std::size_t turn = 0; turn < before_.size(); ++turn) {
            const auto differs = std::ranges::find_if(ranks, [&](Term rank) {
                return before_.value(turn, rank) != after_.value(turn, rank);
            });
            const std::int64_t is =
                differs == ranks.end() ? -1 : Entry(after_.value(turn, *differs)).rough;
            if (is < 0 || is >= Entry(before_.value(turn, *differs)).rough) {
                return;
            }
        }
        found_.emplace_back(measure.is_name() ? 0 : 3, measure);
    }

    const Loop& loop_;
    States before_;
    States after_;
    std::unordered_set<Term> seen_;
    std::vector<std::pair<int, Term>> found_; // the lower the rank, the likelier
};

} // namespace

Terms variants_for(const Loop& loop, const Samples& samples) {
    Terms all = VariantSearch(loop, samples).all();
    // No run may have seen a turn because there is none.
    if (samples.turns.empty()) {
        all.insert(all.begin() + std::min<std::ptrdiff_t>(std::ssize(all), 2), logic::numeral(0));
    }
    return all;
}

} // namespace uriel::engine::inference
