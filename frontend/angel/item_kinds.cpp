#include "frontend/angel/items.hpp"
#include "frontend/lucid/reader.hpp"

namespace uriel::frontend::angel {

const std::vector<ItemKind>& item_kinds() {
    static const std::vector<ItemKind> kinds = {
        {"development", read_development}, {"lucid", lucid::read_lucid},
        {"triple", read_triple},           {"partial", read_triple},
        {"equivalence", read_equivalence},
    };
    return kinds;
}

} // namespace uriel::frontend::angel
