#pragma once

#include "frontend/angel/token_stream.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace uriel::frontend::angel {

/// Words that an item adds to the operators of terms. They parse to `Unary` and `Binary` nodes.
struct Dialect {
    /// Looser than all else, each looser than the next; they associate to the right.
    std::vector<std::string> loosest;
    std::vector<std::string> relations;
    /// Prefixes that bind tighter than all else but `a[i]` and `f(x)`.
    std::vector<std::string> prefixes;
};

/// The grammar of terms, programs and tactics. Items are read by the functions of `items.hpp`.
class Parser : public TokenStream {
public:
    using TokenStream::TokenStream;

    Node term();
    Node term(const Dialect& dialect);
    Node type();
    /// `V`, or `V, W` as a tuple.
    Node measure();
    /// `x, y : T; z : U`
    Node declarations(bool commas = true);
    /// `x, y`, as a `List`.
    Node names();
    Node program();
    /// A program that may end with `;` before one of these keywords.
    Node program_before(std::span<const std::string_view> keywords);
    /// The same, with assertions.
    Node annotated_code(std::span<const std::string_view> keywords);
    /// `using ...`, `proof ... end`, or both; `Absent` when neither stands next.
    Node written_proof();
    /// At `have`, `obtain`, `calc` or `cases`.
    [[nodiscard]] bool at_proof_line(std::size_t ahead = 0) const;
    /// `name =` or `name(x : T) =`, after `let`: a `Name`, with any parameters as its child.
    Node let_heading();
    /// A program without `;` at its top.
    Node statement(bool commas = true);
    Node tactic();
    /// The parenthesised arguments of a law or tactic, or a `Tactic`'s parameters. `single` says
    /// that one argument is expected, so that it may hold commas.
    std::vector<Node> arguments(bool single = false);

private:
    /// Changes a member until the end of a block.
    template <class T> class Setting {
    public:
        Setting(T& member, T value) : member_(member), saved_(std::exchange(member, value)) {}
        Setting(const Setting&) = delete;
        Setting& operator=(const Setting&) = delete;
        ~Setting() { member_ = saved_; }

    private:
        T& member_;
        T saved_;
    };

    Node infix(int loosest);
    Node disjunction();
    Node relation_operand();
    Node relations(Node first, Place start);
    Node prefixed();
    Node postfixed();
    Node subscripted(Node base, Place start);
    Node primary();
    Node application(Node head);
    Node quantifier();
    Node fold();
    Node comprehension(Place start, std::string keyword);
    std::optional<Node> data_primary();
    Node literal(std::string sort, Place start, std::string_view close);
    Node braces();
    Node map_literal();
    Node parenthesised();
    Node match();
    Node selected(Node base, Place start);
    std::optional<Node> data_type();
    [[nodiscard]] bool at_match() const;
    [[nodiscard]] bool at_data_infix() const;
    [[nodiscard]] bool at_data_literal(std::size_t ahead) const;
    Node eindhoven();
    Node exclamation();
    [[nodiscard]] bool at_eindhoven(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_bars() const;
    Node conditional_term();
    Node terms();
    Node group();
    std::string mode();
    [[nodiscard]] bool at_mode(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_declaration(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_term(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_list_operator() const;
    [[nodiscard]] bool at_next_line_keyword() const;

    struct Annotations {
        std::vector<Node> invariants; // `Clause`s
        Node variant;
    };
    Node sequence(bool commas, std::span<const std::string_view> keywords = {});
    [[nodiscard]] bool at_keyword_among(std::span<const std::string_view> keywords) const;
    Node specification(Node frame, Place start);
    Node assignment_or_call(bool commas);
    Node alternation();
    Node iteration();
    Node block();
    Node procedure(Place start);
    Node parameterised();
    Node guarded(Node guard, Place start);
    void annotations(Annotations& found);
    [[nodiscard]] bool at_annotation() const;
    [[nodiscard]] bool at_applied_command() const;

    Node assertion();
    void proof_lines(std::vector<Node>& lines);
    Node calculation(Place start);
    Node chain_of_links(Place start, bool is_logical);
    Node cases(Place start);
    Node cited();
    Node hints();
    std::string clause_name();
    [[nodiscard]] bool at_assertion() const;
    [[nodiscard]] bool at_written_proof() const;

    Node joined(Kind kind, std::string_view separator, Node (Parser::*part)());
    Node split_tactic();
    Node tactic_sequence();
    Node basic_tactic();
    Node binding_tactic();
    Node structural();
    Node invocation(Kind kind);
    std::string law_name();
    Node list_of_tactics();
    [[nodiscard]] bool at_tactic_end() const;

    enum class Reading : std::uint8_t { Term, Program, Declarations, Tactic };
    std::vector<Node> elements(std::string_view close, bool single);
    Node argument();
    Node bracketed_argument();
    Node read(Reading reading, bool commas);
    std::optional<Node> attempt(Reading reading, bool commas,
                                std::optional<engine::syntax::Error>& furthest);
    [[nodiscard]] bool at_tactic_keyword() const;
    [[nodiscard]] bool at_typed_spelling() const;
    [[nodiscard]] bool comma_ahead() const;
    [[nodiscard]] bool at_argument_end(std::size_t ahead = 0) const;

    const Dialect* dialect_ = nullptr;
    bool in_arguments_ = false;
    bool in_calculation_ = false;
    bool takes_assertions_ = false;
};

} // namespace uriel::frontend::angel
