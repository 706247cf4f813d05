#include "codegen/lowering/stores.hpp"

#include <algorithm>

namespace uriel::codegen {
namespace {

/// The indices and keys on the way to a place, outermost last.
std::vector<Expression*> indices_of(Expression& place) {
    std::vector<Expression*> indices;
    for (Expression* part = &place; part->is_part(); part = &(*part)[0]) {
        if (part->operands.size() > 1) {
            indices.push_back(&(*part)[1]);
        }
    }
    return indices;
}

bool indices_read(Store& store, const Variable* variable) {
    return std::ranges::any_of(indices_of(store.target),
                               [&](const Expression* index) { return mentions(*index, variable); });
}

class Sequencer {
public:
    Sequencer(std::vector<Store> stores, TermLowering& terms, Block& block)
        : pending_(std::move(stores)), terms_(terms), dialect_(terms.context().dialect),
          block_(block) {}

    void run() {
        std::erase_if(pending_, [](const Store& store) {
            return store.target.depth() == 0 && is_same(store.target, store.value);
        });
        while (!pending_.empty()) {
            if (!store_next() && !swap_next() && !store_in_parallel()) {
                save_next();
            }
        }
    }

private:
    /// Whether no store but these two reads the variable, nor is to change it before them.
    bool is_free(const Variable* variable, std::size_t first, std::size_t second) {
        for (std::size_t other = 0; other < pending_.size(); ++other) {
            Store& store = pending_[other];
            if (other != first && other != second &&
                (mentions(store.value, variable) || indices_read(store, variable) ||
                 (other < second && store.target.root() == variable))) {
                return false;
            }
        }
        return true;
    }

    bool store_next() {
        for (std::size_t next = 0; next < pending_.size(); ++next) {
            if (is_free(pending_[next].target.root(), next, next)) {
                store(std::move(pending_[next].target), std::move(pending_[next].value));
                pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(next));
                return true;
            }
        }
        return false;
    }

    bool swap_next() {
        for (std::size_t second = 1; second < pending_.size(); ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                if (is_exchange(first, second)) {
                    block_.push_back(
                        {Statement::Kind::Swap, {pending_[first].target, pending_[second].target}});
                    pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(second));
                    pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(first));
                    return true;
                }
            }
        }
        return false;
    }

    bool is_exchange(std::size_t first, std::size_t second) {
        Store& a = pending_[first];
        Store& b = pending_[second];
        const auto is_plain = [&](Store& store) {
            return is_assignable(store.target) && is_free(store.target.root(), first, second) &&
                   !indices_read(store, a.target.root()) && !indices_read(store, b.target.root());
        };
        return is_same(a.target, b.value) && is_same(b.target, a.value) && is_plain(a) &&
               is_plain(b);
    }

    bool store_in_parallel() {
        if (!dialect_.has_parallel_assignment ||
            std::ranges::any_of(pending_,
                                [](const Store& store) { return store.target.is_part(); })) {
            return false;
        }
        Statement& all = block_.emplace_back(Statement::Kind::Assign);
        for (Store& store : std::exchange(pending_, {})) {
            all.targets.push_back(std::move(store.target));
            all.values.push_back(std::move(store.value));
        }
        return true;
    }

    /// Evaluates now something that a pending store would spoil. There is one, or none would wait.
    void save_next() {
        const auto is_at_risk = [&](const Expression& expression, const Store& own) {
            return std::ranges::any_of(pending_, [&](const Store& store) {
                return &store != &own && mentions(expression, store.target.root());
            });
        };
        for (Store& store : pending_) {
            std::vector<Expression*> read = indices_of(store.target);
            read.push_back(&store.value);
            for (Expression* each : read) {
                if (is_at_risk(*each, store)) {
                    const std::string name =
                        each == &store.value ? "new_" + store.target.root()->name : "at";
                    Variable* saved = &terms_.context().unit.variables.emplace_back(
                        name, each->shape, &terms_.routine());
                    saved->shape.is_literal = false;
                    block_.push_back(
                        declaration(saved, std::exchange(*each, Expression::of(saved))));
                    return;
                }
            }
        }
        throw std::logic_error("the stores of an assignment wait for each other");
    }

    [[nodiscard]] bool can_change(const Shape& whole) const {
        return whole.is(Shape::Kind::Data)
                   ? whole.data->form == DataShape::Form::Record
                   : dialect_.has_mutable_tuples ||
                         !(whole.is(Shape::Kind::Tuple) || whole.is_string());
    }

    [[nodiscard]] bool is_assignable(const Expression& place) const {
        return !place.is_part() || (can_change(place[0].shape) && is_assignable(place[0]));
    }

    void store(Expression target, Expression value) {
        using enum Operation;
        static constexpr std::pair<Operation, Operation> changed_wholes[] = {
            {Index, Stored}, {Lookup, Updated}, {Member, WithMember}, {Field, WithField}};
        const auto* change = std::ranges::find(changed_wholes, value.operation,
                                               &std::pair<Operation, Operation>::second);
        if (!is_assignable(target)) {
            change = std::ranges::find(changed_wholes, target.operation,
                                       &std::pair<Operation, Operation>::first);
            Expression whole = target[0];
            target.operation = change->second;
            target.shape = whole.shape;
            target.operands.push_back(std::move(value));
            return store(std::move(whole), std::move(target));
        }
        if (is_same(target, value)) {
            return;
        }
        const bool is_small_change =
            !value.operands.empty() && is_same(value[0], target) && can_change(target.shape);
        if (is_small_change && change != std::end(changed_wholes)) {
            Expression part = std::move(value.operands.back());
            value.operands.pop_back();
            value.operation = change->first;
            value.shape = part.shape;
            return store(std::move(value), std::move(part));
        }
        if (is_small_change && change_in_place(value)) {
            block_.push_back({.kind = Statement::Kind::Change, .values = {std::move(value)}});
        } else {
            block_.push_back(assignment(std::move(target), std::move(value)));
        }
    }

    /// Turns a value into the operation that makes it of its first operand, if there is one.
    static bool change_in_place(Expression& value) {
        using enum Operation;
        static const std::map<Operation, Operation> by_one{
            {Concatenate, Push}, {Union, Insert},   {Difference, Erase},
            {Without, EraseKey}, {BagSum, AddCopy}, {BagDifference, RemoveCopy}};
        const Expression& other = value.operands.back();
        if (by_one.contains(value.operation) && other.is(Collection) &&
            other.operands.size() == 1) {
            value.operation = by_one.at(value.operation);
            value[1] = Expression(other[0]);
        } else if ((value.is(Concatenate) || value.is(Union)) &&
                   !mentions(other, value[0].root())) {
            value.operation = value.is(Union) ? InsertAll : Append;
        } else if (value.is(Slice) && value[1].is(Numeral) && value[1].number.is_zero()) {
            value.operation = Truncate;
            value.operands.erase(value.operands.begin() + 1);
        } else if (value.is(Tail)) {
            value.operation = DropFirst;
        } else {
            return false;
        }
        return true;
    }

    std::vector<Store> pending_;
    TermLowering& terms_;
    Dialect dialect_;
    Block& block_;
};

} // namespace

void add_stores(std::vector<Store> stores, TermLowering& terms, Block& block) {
    Sequencer(std::move(stores), terms, block).run();
}

} // namespace uriel::codegen
