#pragma once

#include "engine/lucid/program/program.hpp"

#include <map>
#include <tuple>

namespace uriel::engine::lucid {

/// Adds streams to a program's graph, once each. Negations and comparisons take a normal form, so
/// that `hitherto not a > b` and `hitherto a <= b` are one stream.
class Builder {
public:
    explicit Builder(Program& program) : program_(program) {}

    /// Streams that are new from now on are said to stand here.
    void move_to(syntax::Place place) { place_ = place; }

    Id input(std::string name, logic::Type type);
    /// `define` must follow.
    Id variable(std::string name, logic::Type type, int depth);
    void define(Id variable, Id definition);

    Id value(logic::Term term, int depth);
    Id undefined(logic::Type type, int depth);
    /// `term` is the operator over the placeholders of the operands.
    Id strict(logic::Op op, std::vector<Id> operands, logic::Term term);
    Id compare(logic::Op relation, Id a, Id b);
    Id negation(Id operand);
    Id binder(logic::Op op, logic::Terms binds, Id range, Id body, logic::Type type);
    /// Any other form. `text` names a stream with a memory in what users are shown.
    Id make(Form form, std::vector<Id> operands, std::string text = {});

    [[nodiscard]] logic::Terms placeholders(const std::vector<Id>& operands) const;
    /// The same formula in the loop around its own, if it speaks only of frozen values.
    std::optional<Id> taken_out(Id id);

private:
    using Key = std::tuple<Form, logic::Op, int, std::vector<Id>, logic::Term, logic::Terms>;

    Id add(Stream stream);
    Id intern(Stream stream);
    [[nodiscard]] logic::Term guard(logic::Op op, const std::vector<Id>& operands,
                                    logic::Term term) const;
    [[nodiscard]] logic::Type type_of(Form form, const std::vector<Id>& operands) const;

    Program& program_;
    syntax::Place place_;
    std::map<Key, Id> known_;
    std::map<Id, Id> negations_;
    std::map<Id, std::optional<Id>> taken_out_;
};

} // namespace uriel::engine::lucid
