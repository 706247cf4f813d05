#include "engine/semantics/triples/triple.hpp"

#include "engine/inference/filling/filling.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/syntax/elaborator.hpp"

#include <algorithm>

namespace uriel::engine::inference {

bool has_hole_in_code(const Program& program) {
    return std::ranges::any_of(semantics::executed_by(program), syntax::has_hole) ||
           std::ranges::any_of(program.parts(), has_hole_in_code);
}

Program prove_triple(const WrittenTriple& triple, obligations::Prover& prover, Item& item) {
    semantics::Contract contract = triple.contract;
    const bool may_have_holes =
        contract.code.contains(Form::Iteration) ||
        std::ranges::any_of(semantics::terms_in(contract.code), syntax::has_hole);
    const auto elaborate = [&](syntax::Holes& holes) {
        syntax::Elaborator elaborator(triple.names, contract.scope);
        elaborator.fill_from(&holes);
        if (may_have_holes) {
            contract.code = elaborator.annotated(syntax::text(triple.code), !contract.is_partial);
        }
        const bool is_open =
            !holes.sites.empty() &&
            std::ranges::any_of(semantics::terms_in(contract.code), syntax::has_hole);
        Elaborated made{item, [contract] { return std::vector{contract}; }, true};
        made.item.steps = is_open
                              ? semantics::whole_steps_of(contract, triple.names.abbreviations())
                              : semantics::steps_of(contract, triple.names.abbreviations());
        return made;
    };
    item = with_holes_filled(triple.search, prover, elaborate);
    return contract.code;
}

} // namespace uriel::engine::inference
