// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/syntax/holes.hpp"
#include "engine/syntax/names.hpp"

namespace uriel::engine {
class Refinement;
}

namespace uriel::engine::inference {

/// An item as its text gives it, with the holes as they stand.
struct Elaborated {
    Item item;
    /// The code that its loops stand in. Asked for only if there is a hole, or a refutation.
    std::function<std::vector<semantics::Contract>()> contracts;
    /// Of a triple, whose steps are not those that holes are met at.
    bool is_triple = false;
};
using Elaborate = std::function<Elaborated(syntax::Holes&)>;

/// Elaborates the item, and if that meets holes, again with whatever is found for them. The result
/// is that of the last call of `elaborate`, with a hole that is left open owed and unproved.
Item with_holes_filled(const Search& search, obligations::Prover& prover,
                       const Elaborate& elaborate);

/// For `Elaborated::contracts`.
std::function<std::vector<semantics::Contract>()> contracts_in(const Refinement& refinement);

/// A triple's text, which is elaborated anew with each filling.
struct WrittenTriple {
    semantics::Contract contract; ///< as written, without the annotations that its loops lack
    syntax::Node code;
    syntax::Names names;
    Search search;
    std::shared_ptr<const void> storage; ///< of what its places and names point to
};

/// Whether it cannot be run until a hole is filled.
bool has_hole_in_code(const Program& program);

/// Gives the item its steps and its holes, and returns the code with those filled.
Program prove_triple(const WrittenTriple& triple, obligations::Prover& prover, Item& item);

} // namespace uriel::engine::inference
