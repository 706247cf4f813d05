#include "engine/b/identity_reading.hpp"

#include "obligations/sets/vocabulary.hpp"

#include <algorithm>

namespace uriel::engine::b {
namespace {

using logic::Term;
using logic::Terms;
using logic::sets::SetOp;

Term with_narrow_identity(Term formula) {
    return logic::rewrite(formula, [](Term part) {
        if (!is(part, SetOp::Closure) && !is(part, SetOp::Iterate)) {
            return part;
        }
        const Term identity = make(SetOp::Identity, {obligations::sets::dom(part[0])});
        if (is(part, SetOp::Closure)) {
            return make(SetOp::Union, {identity, make(SetOp::Closure1, {part[0]})});
        }
        const Term none = logic::numeral(0);
        return part[1].is(logic::Op::Numeral)
                   ? (part[1] == none ? identity : part)
                   : logic::ite(logic::equal(part[1], none), identity, part);
    });
}

Terms with_narrow_identities(Terms formulas) {
    std::ranges::transform(formulas, formulas.begin(), with_narrow_identity);
    return formulas;
}

} // namespace

NarrowIdentity::NarrowIdentity(std::shared_ptr<const obligations::sets::SharedHypotheses> shared)
    : shared_(std::move(shared)) {
    const Terms all = shared_ ? shared_->all() : Terms();
    if (logic::find_subterm(
            all, [](Term part) { return is(part, SetOp::Closure) || is(part, SetOp::Iterate); })) {
        shared_ = obligations::sets::share(with_narrow_identities(all));
    }
}

std::optional<obligations::sets::Sequent>
NarrowIdentity::reading_of(const obligations::sets::Sequent& sequent) const {
    const obligations::sets::Sequent other{shared_, with_narrow_identities(sequent.local),
                                           with_narrow_identity(sequent.goal)};
    return other == sequent ? std::nullopt : std::optional(other);
}

} // namespace uriel::engine::b
