#include "engine/program/cost.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/traverse.hpp"

namespace uriel::engine {

std::optional<logic::Term> costly_part(logic::Term expression,
                                       const std::function<bool(const logic::Function&)>& admits) {
    const auto is_cheap = [](const logic::Function& function) {
        return function.has_body && !function.is_recursive() && function.origin().group.empty() &&
               !costly_part(function.body);
    };
    return logic::find_subterm({&expression, 1}, [&](logic::Term part) {
        using enum logic::DataOp;
        if (part.is(logic::Op::Apply)) {
            return !(admits ? admits(part.function()) : is_cheap(part.function()));
        }
        return part.is_binder() || logic::is(part, SumOf) || logic::is(part, Least) ||
               logic::is(part, Greatest);
    });
}

} // namespace uriel::engine
