#include "engine/syntax/bindings.hpp"

#include <utility>

namespace uriel::engine::syntax {

struct Bindings::Link {
    std::string_view name;
    Value value;
    std::shared_ptr<const Link> earlier;
};

Bindings Bindings::with(std::string_view name, Value value) const {
    Bindings longer(owner_);
    longer.last_ = std::make_shared<const Link>(Link{name, std::move(value), last_});
    return longer;
}

const Value* Bindings::find(std::string_view name) const {
    for (const Link* link = last_.get(); link != nullptr; link = link->earlier.get()) {
        if (link->name == name) {
            return &link->value;
        }
    }
    return nullptr;
}

std::vector<std::string> Bindings::names() const {
    std::vector<std::string> all;
    for (const Link* link = last_.get(); link != nullptr; link = link->earlier.get()) {
        all.emplace_back(link->name);
    }
    return all;
}

struct Choices::Link {
    std::size_t slot;
    Value value;
    std::shared_ptr<const Link> earlier;
};

Choices Choices::with(Angelic variable, Value value) const {
    Choices more;
    more.last_ = std::make_shared<const Link>(Link{variable.slot, std::move(value), last_});
    return more;
}

const Value* Choices::find(Angelic variable) const {
    for (const Link* link = last_.get(); link != nullptr; link = link->earlier.get()) {
        if (link->slot == variable.slot) {
            return &link->value;
        }
    }
    return nullptr;
}

} // namespace uriel::engine::syntax
