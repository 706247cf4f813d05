#include "obligations/strategy/inductive/nodes.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "obligations/kernel/ground_branch.hpp"

#include <algorithm>
#include <utility>

namespace uriel::obligations::inductive {

Store::Store(std::uint64_t work, std::function<bool()> is_over)
    : add_(new_head({Kind::Add, Type::integer(), {}, {Type::integer(), Type::integer()}})),
      multiply_(new_head({Kind::Mul, Type::integer(), {}, {Type::integer(), Type::integer()}})),
      non_negative_(new_head({Kind::NonNegative})), list_(new_head({Kind::Other})),
      true_(make(new_head({Kind::True}))),
      false_(make(new_head({Kind::False, Type::boolean(), logic::boolean(false)}))), limit_(work),
      is_over_(std::move(is_over)) {}

Head* Store::new_head(Head head) {
    head.id = static_cast<std::uint32_t>(heads_.size());
    return &heads_.emplace_back(std::move(head));
}

void Store::spend(std::uint64_t work) {
    constexpr std::uint64_t between_looks = 20'000;
    constexpr std::uint32_t most_nodes = 2'000'000;
    spent_ += work;
    if (spent_ > next_look_) {
        next_look_ = spent_ + between_looks;
        has_ended_ = nodes_ > most_nodes || is_over_();
    }
    if (spent_ > limit_ || has_ended_) {
        throw Exhausted{};
    }
}

bool Store::within(std::uint64_t allowance, const std::function<bool()>& work) {
    const std::uint64_t outer = std::exchange(limit_, std::min(limit_, spent_ + allowance));
    bool result = false;
    try {
        result = work();
    } catch (const Exhausted&) {
        limit_ = outer;
        spend(0);
    }
    limit_ = outer;
    return result;
}

void Store::grow() {
    std::vector<Ref> larger(table_.size() * 4);
    for (const Ref node : table_) {
        if (node != nullptr) {
            std::size_t slot = node->hash & (larger.size() - 1);
            while (larger[slot] != nullptr) {
                slot = (slot + 1) & (larger.size() - 1);
            }
            larger[slot] = node;
        }
    }
    table_ = std::move(larger);
}

Ref Store::make(Head* head, std::span<const Ref> arguments) {
    constexpr std::uint64_t scatter = 0x9e37'79b9'7f4a'7c15;
    constexpr std::uint32_t largest_size = 1U << 24U;
    std::uint64_t mixed = (head->id + 1) * scatter;
    for (const Ref argument : arguments) {
        mixed = ((mixed >> 29U) ^ mixed ^ argument->hash) * scatter;
    }
    const auto hash = static_cast<std::uint32_t>(mixed >> 32U);
    std::size_t slot = hash & (table_.size() - 1);
    for (; table_[slot] != nullptr; slot = (slot + 1) & (table_.size() - 1)) {
        const Ref known = table_[slot];
        if (known->hash == hash && known->head == head &&
            std::ranges::equal(known->arguments, arguments)) {
            return known;
        }
    }
    std::pmr::polymorphic_allocator<> allocator(&memory_);
    const std::span kept(allocator.allocate_object<Ref>(arguments.size()), arguments.size());
    std::ranges::copy(arguments, kept.begin());
    Node* node = allocator.new_object<Node>(Node{
        head, kept, nodes_++, 1, hash, head->kind != Kind::Variable, head->kind == Kind::Call});
    for (const Ref argument : arguments) {
        node->size = std::min(node->size + argument->size, largest_size);
        node->is_ground = node->is_ground && argument->is_ground;
        node->has_call = node->has_call || argument->has_call;
    }
    table_[slot] = node;
    if (std::size_t{nodes_} * 2 > table_.size()) {
        grow();
    }
    return node;
}

Ref Store::numeral(const Number& value) {
    Ref& node = numerals_[value];
    if (node == nullptr) {
        node = make(new_head({.kind = Kind::Numeral, .type = Type::integer(), .number = value}));
    }
    return node;
}

Head* Store::typed_head(Kind kind, Type operand, Type result) {
    Head*& head = typed_[operand][kind];
    head = head != nullptr ? head : new_head({kind, result});
    return head;
}

Ref Store::equal(Ref a, Ref b) {
    return make(typed_head(Kind::Equal, a->type(), true_->type()), {a, b});
}

Ref Store::ite(Ref condition, Ref then, Ref otherwise) {
    return make(typed_head(Kind::Ite, then->type(), then->type()), {condition, then, otherwise});
}

Ref Store::size(Ref value) {
    return make(typed_head(Kind::Size, value->type(), add_->type), {value});
}

Ref Store::variable(Type type, std::size_t position) {
    Refs& known = variables_[type];
    while (known.size() <= position) {
        known.push_back(
            make(new_head({.kind = Kind::Variable, .type = type, .position = known.size()})));
    }
    return known[position];
}

Ref Store::element(Type type, std::size_t ordinal) {
    Refs& known = elements_[type];
    while (known.size() <= ordinal) {
        known.push_back(
            make(new_head({.kind = Kind::Other, .type = type, .position = known.size()})));
    }
    return known[ordinal];
}

Ref Store::pattern(Head* constructor, Ref value) {
    Refs fields;
    for (Head* selector : constructor->selectors) {
        const Ref meaning = make(selector, {value});
        Ref& name = fields_[meaning];
        if (name == nullptr) {
            name = make(
                new_head({.kind = Kind::Variable, .type = selector->type, .meaning = meaning}));
        }
        fields.push_back(name);
    }
    return make(constructor, fields);
}

const Shape& Store::shape(Type type) {
    const auto [place, is_new] = shapes_.try_emplace(type);
    Shape& shape = place->second;
    if (!is_new || !type.is(logic::TypeKind::Data)) {
        return shape;
    }
    const Term whole = logic::bound(0, type);
    std::size_t fields = 0;
    for (const logic::Datatype::Constructor& written : type.datatype().constructors) {
        const std::size_t position = shape.constructors.size();
        Head* made = new_head({.kind = Kind::Constructor,
                               .type = type,
                               .arguments = logic::field_types(type, position),
                               .position = position});
        made->tester = new_head({.kind = Kind::Tester,
                                 .prototype = logic::is_made_by(whole, written.name),
                                 .constructor = made});
        for (const Type field : made->arguments) {
            const std::size_t index = made->selectors.size();
            made->selectors.push_back(
                new_head({.kind = Kind::Selector,
                          .type = field,
                          .prototype = logic::select(whole, written.fields[index].name),
                          .position = index,
                          .constructor = made}));
            made->is_recursive_field.push_back(kernel::is_recursive_field(type, field));
            shape.is_recursive = shape.is_recursive || made->is_recursive_field.back();
            shape.is_unary = field == type;
            ++fields;
        }
        shape.constructors.push_back(made);
    }
    shape.is_unary = shape.is_unary && fields == 1 && shape.constructors.size() == 2;
    return shape;
}

Ref Store::substitute(Ref node, const Bindings& replacements) {
    if (const Ref replacement = replacements.find(node)) {
        return replacement;
    }
    if (node->arguments.empty()) {
        return node;
    }
    spend(1);
    Refs arguments;
    arguments.reserve(node->arguments.size());
    for (const Ref argument : node->arguments) {
        arguments.push_back(substitute(argument, replacements));
    }
    return make(node->head, arguments);
}

bool occurs(Ref part, Ref whole) {
    return part == whole || (whole->size > part->size && whole->id > part->id &&
                             std::ranges::any_of(whole->arguments, [part](Ref argument) {
                                 return occurs(part, argument);
                             }));
}

void add_subterms(Ref node, Refs& found, const std::function<bool(Ref)>& wanted) {
    if (wanted(node)) {
        if (std::ranges::contains(found, node)) {
            return;
        }
        found.push_back(node);
    }
    for (const Ref argument : node->arguments) {
        add_subterms(argument, found, wanted);
    }
}

void add_variables(Ref node, Refs& found) {
    add_subterms(node, found, [](Ref part) { return part->is(Kind::Variable); });
}

bool match(Ref pattern, Ref node, Bindings& found) {
    if (pattern->is(Kind::Variable)) {
        const Ref known = found.find(pattern);
        if (known == nullptr && pattern->type() == node->type()) {
            found.add(pattern, node);
            return true;
        }
        return known == node;
    }
    return pattern->head == node->head &&
           std::ranges::equal(pattern->arguments, node->arguments,
                              [&](Ref part, Ref other) { return match(part, other, found); });
}

bool is_offset(Ref pattern) {
    return pattern->is(Kind::Add) && pattern->at(0)->is(Kind::Variable) &&
           pattern->at(1)->is(Kind::Numeral);
}

bool is_greater(Ref a, Ref b, Variables variables) {
    if (a == b || occurs(a, b)) {
        return false;
    }
    if (occurs(b, a)) {
        return true;
    }
    if (variables == Variables::Unknown && (a->is(Kind::Variable) || b->is(Kind::Variable))) {
        return false;
    }
    const auto exceeds = [&](Ref part) { return is_greater(a, part, variables); };
    const auto reaches = [&](Ref part) { return is_greater(part, b, variables); };
    if (a->head == b->head) {
        const auto [left, right] = std::ranges::mismatch(a->arguments, b->arguments);
        return is_greater(*left, *right, variables)
                   ? std::all_of(right + 1, b->arguments.end(), exceeds)
                   : std::any_of(left + 1, a->arguments.end(), reaches);
    }
    const auto rank = [](Ref node) {
        return std::tuple(node->kind(), node->head->precedence, node->head->id);
    };
    return rank(a) > rank(b) ? std::ranges::all_of(b->arguments, exceeds)
                             : std::ranges::any_of(a->arguments, reaches);
}

} // namespace uriel::obligations::inductive
