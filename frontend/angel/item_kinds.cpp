#include "frontend/angel/items.hpp"

namespace uriel::frontend::angel {

const std::vector<ItemKind>& item_kinds() {
    static const std::vector<ItemKind> kinds = {
        {"development", read_development},
    };
    return kinds;
}

} // namespace uriel::frontend::angel
