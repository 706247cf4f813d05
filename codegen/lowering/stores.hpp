// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/expressions.hpp"

namespace uriel::codegen {

struct Store {
    Expression target;
    Expression value; ///< held as the target is
};

/// Adds statements that do as the multiple assignment does: with a temporary only where no order of
/// the stores will do, and in place where a value is its target with a small change.
void add_stores(std::vector<Store> stores, TermLowering& terms, Block& block);

} // namespace uriel::codegen
