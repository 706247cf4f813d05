// Private to uriel: not installed.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace uriel::engine {

/// A map from names whose copies share their entries: a copy takes constant time, and a search or a
/// change logarithmic time. It is a digital search tree on the names' hashes.
template <class Value> class PersistentMap {
public:
    /// Null when there is none. It lives until this copy of the map changes.
    [[nodiscard]] const Value* find(std::string_view name) const {
        const std::size_t hash = std::hash<std::string_view>()(name);
        std::size_t turns = hash;
        for (const Node* node = root_.get(); node != nullptr; turns >>= 1U) {
            if (node->hash == hash && node->name == name) {
                return &node->value;
            }
            node = node->below[turns & 1U].get();
        }
        return nullptr;
    }

    /// Calls `change` on the name's value, which starts as `Value()`.
    template <class Change> void update(std::string_view name, const Change& change) {
        const std::size_t hash = std::hash<std::string_view>()(name);
        std::shared_ptr<const Node>* link = &root_;
        for (std::size_t turns = hash;; turns >>= 1U) {
            const auto copy =
                std::make_shared<Node>(*link ? **link : Node{hash, std::string(name)});
            *link = copy;
            if (copy->hash == hash && copy->name == name) {
                change(copy->value);
                return;
            }
            link = &copy->below[turns & 1U];
        }
    }

private:
    struct Node {
        std::size_t hash = 0;
        std::string name;
        Value value;
        std::array<std::shared_ptr<const Node>, 2> below;
    };

    std::shared_ptr<const Node> root_;
};

} // namespace uriel::engine
