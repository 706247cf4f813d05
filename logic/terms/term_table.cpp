#include "logic/terms/term_table.hpp"

#include "logic/hashing.hpp"
#include "logic/limits.hpp"
#include "logic/terms/function.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <memory_resource>
#include <mutex>

namespace uriel::logic {
namespace {

using Detail = TermTable::Detail;

std::size_t hash_of(const Detail& detail) {
    std::size_t hash = mix(detail.number.hash(), detail.name);
    if (detail.function != nullptr) {
        hash = mix(hash, detail.function->name) + detail.function->tag;
    }
    for (const Binding& binding : detail.bindings) {
        hash = mix(hash, binding.type.hash());
    }
    return hash;
}

bool same(const Detail* a, const Detail* b) {
    if (a == nullptr || b == nullptr) {
        return a == b;
    }
    return a->name == b->name && a->number == b->number && a->function == b->function &&
           std::equal(a->bindings.begin(), a->bindings.end(), b->bindings.begin(),
                      b->bindings.end(), [](const Binding& x, const Binding& y) {
                          return x.type == y.type && x.name == y.name;
                      });
}

} // namespace

/// An open-addressed table, with the arena that holds its nodes.
class TermTable::Shard {
public:
    const Node* find(const Node& wanted) {
        // Most terms are made again and again, and threads would queue for the lock.
        constexpr std::size_t remembered = 4096;
        thread_local std::array<const Node*, remembered> recent{};
        thread_local std::array<std::uint8_t, remembered> recent_tags{};
        const std::size_t place = wanted.hash % remembered;
        if (recent_tags[place] != tag_of(wanted) || !are_alike(*recent[place], wanted)) {
            const std::scoped_lock guard(lock_);
            const std::size_t slot = slot_for(wanted);
            recent[place] = slots_[slot];
            recent_tags[place] = tags_[slot];
        }
        return recent[place];
    }

    const Node* add(const Node& wanted) {
        const std::scoped_lock guard(lock_);
        if (++count_ * 2 > slots_.size()) {
            grow();
        }
        const std::size_t slot = slot_for(wanted);
        if (slots_[slot] == nullptr) {
            fill(slot, copy(wanted));
        }
        return slots_[slot];
    }

private:
    /// A byte of the hash, kept apart so that most other nodes are passed over without a miss of
    /// the processor's cache. An empty slot has 0.
    static std::uint8_t tag_of(const Node& node) {
        return static_cast<std::uint8_t>(node.hash >> 48U) | 1U;
    }

    void fill(std::size_t slot, const Node* node) {
        slots_[slot] = node;
        tags_[slot] = tag_of(*node);
    }

    static bool are_alike(const Node& a, const Node& b) {
        return a.hash == b.hash && a.op == b.op && a.index == b.index && a.type == b.type &&
               std::equal(a.children.begin(), a.children.end(), b.children.begin(),
                          b.children.end(), [](Term x, Term y) { return identical(x, y); }) &&
               same(a.detail, b.detail);
    }

    [[nodiscard]] std::size_t slot_for(const Node& wanted) const {
        for (std::size_t position = wanted.hash;; ++position) {
            const std::size_t slot = position & (slots_.size() - 1);
            if (tags_[slot] == 0 ||
                (tags_[slot] == tag_of(wanted) && are_alike(*slots_[slot], wanted))) {
                return slot;
            }
        }
    }

    void grow() {
        std::vector<const Node*> old(slots_.size() * 2);
        old.swap(slots_);
        tags_.assign(slots_.size(), 0);
        for (const Node* node : old) {
            if (node != nullptr) {
                fill(slot_for(*node), node);
            }
        }
    }

    const Node* copy(const Node& wanted) {
        std::pmr::polymorphic_allocator<> allocator(&arena_);
        Node* node = allocator.new_object<Node>(wanted);
        if (!wanted.children.empty()) {
            Term* children = allocator.allocate_object<Term>(wanted.children.size());
            std::uninitialized_copy(wanted.children.begin(), wanted.children.end(), children);
            node->children = {children, wanted.children.size()};
        }
        if (wanted.detail != nullptr) {
            node->detail = allocator.new_object<Detail>(*wanted.detail);
        }
        if (node->nameless == nullptr) {
            node->nameless = node;
        }
        return node;
    }

    std::mutex lock_;
    std::pmr::monotonic_buffer_resource arena_;
    std::vector<const Node*> slots_ = std::vector<const Node*>(64);
    std::vector<std::uint8_t> tags_ = std::vector<std::uint8_t>(64);
    std::size_t count_ = 0;
};

void TermTable::measure(Node& node) {
    node.has_unknown_type =
        node.type.has_unknown() || std::ranges::any_of(node.children, &Term::has_unknown_type);
    std::uint64_t size = 1;
    node.family = family_of(node.op);
    node.ops = std::uint64_t{1} << static_cast<unsigned>(node.op);
    if ((node.family == Family::Name || node.family == Family::Symbol) &&
        node.index > serial_mark) {
        node.newest = node.index - serial_mark;
    }
    for (const Term child : node.children) {
        size += child.size();
        node.ops |= child.node_->ops;
        node.newest = std::max(node.newest, child.newest());
        node.depth = std::max(node.depth, child.depth() + 1);
        node.loose = std::max(node.loose, child.loose());
    }
    if (node.op == Op::Bound) {
        node.loose = node.index + 1;
    } else if (node.detail != nullptr) {
        node.loose -= std::min<std::uint32_t>(node.loose, node.detail->bindings.size());
    }
    if (node.depth > max_term_depth) {
        throw LimitExceeded("a term is nested more than " + std::to_string(max_term_depth) +
                            " deep");
    }
    if (size > max_term_size) {
        throw LimitExceeded("a term has more than " + std::to_string(max_term_size) +
                            " symbols when it is written out");
    }
    node.size = static_cast<std::uint32_t>(size);
}

/// Null when the node is its own twin.
const TermTable::Node* TermTable::nameless_twin(const Node& node) {
    const bool names_here =
        node.detail != nullptr &&
        std::any_of(node.detail->bindings.begin(), node.detail->bindings.end(),
                    [](const Binding& binding) { return !binding.name.empty(); });
    const bool names_below =
        std::any_of(node.children.begin(), node.children.end(),
                    [](Term child) { return child.node_->nameless != child.node_; });
    if (!names_here && !names_below) {
        return nullptr;
    }
    Terms children;
    for (const Term child : node.children) {
        children.push_back(Term(child.node_->nameless));
    }
    if (!names_here) {
        return intern(node.op, node.type, children, node.index, node.detail).node_;
    }
    Detail detail = *node.detail;
    for (Binding& binding : detail.bindings) {
        binding.name.clear();
    }
    return intern(node.op, node.type, children, node.index, &detail).node_;
}

Term TermTable::intern(Op op, Type type, std::span<const Term> children, std::uint32_t index,
                       const Detail* detail) {
    static auto& shards = *new std::array<Shard, 16>; // terms outlive static destructors
    Node node{.op = op, .index = index, .type = type, .children = children, .detail = detail};
    node.hash = mix(type.hash(), static_cast<std::uint64_t>(op) << 32U | index);
    for (const Term child : children) {
        node.hash = mix(node.hash, child.hash());
    }
    if (detail != nullptr) {
        node.hash = mix(node.hash, hash_of(*detail));
    }
    Shard& shard = shards[node.hash >> 60U];
    if (const Node* known = shard.find(node)) {
        return Term(known);
    }
    measure(node);
    node.nameless = nameless_twin(node);
    return Term(shard.add(node));
}

Term::Term() {
    static const Node* const truth = TermTable::intern(Op::True, Type::boolean()).node_;
    node_ = truth;
}

bool operator<(Term a, Term b) {
    if (a.size() != b.size()) {
        return a.size() < b.size();
    }
    if (a.hash() != b.hash()) {
        return a.hash() < b.hash();
    }
    // Only functions of one name from different files get this far.
    return std::less<>()(a.node_->nameless, b.node_->nameless);
}

} // namespace uriel::logic
