#include "ide/format/structure.hpp"

#include "ide/format/cursor.hpp"
#include "ide/format/keywords.hpp"

namespace uriel::ide::format {
namespace {

class StructureReader : Cursor {
public:
    StructureReader(const Lexemes& lexemes, const std::vector<std::size_t>& partners)
        : Cursor(lexemes, partners),
          made_{partners, {Group()}, std::vector<Stance>(lexemes.size())} {}

    Structure read() && {
        for (; at_ + 1 < all_.size(); ++at_) {
            if (here().is_prose) {
                close_down_to({Shape::Block});
                put(Role::Operand);
            } else if (at_name_of_item()) {
                put(Role::Operand);
            } else if (!read_bracket() && !read_reserved() &&
                       !(here().is_word() && read_keyword())) {
                read_plain();
            }
        }
        return std::move(made_);
    }

private:
    [[nodiscard]] bool after_operand() const {
        return at_ > 0 && made_.stances[at_ - 1].role == Role::Operand;
    }
    Group& top() { return made_.groups[top_]; }
    [[nodiscard]] const Lexeme& opener_of(std::size_t group) const {
        return group == 0 ? all_.back() : all_[made_.groups[group].opener];
    }

    /// The innermost open group of one of these shapes, or else the file.
    [[nodiscard]] std::size_t nearest(std::initializer_list<Shape> shapes) const {
        std::size_t group = top_;
        while (group != 0 && !std::ranges::contains(shapes, made_.groups[group].shape)) {
            group = made_.groups[group].parent;
        }
        return group;
    }

    /// The innermost that has a closer.
    [[nodiscard]] std::size_t enclosure() const {
        return nearest({Shape::Block, Shape::Bracket, Shape::Choice, Shape::Combinator});
    }

    void close_down_to(std::initializer_list<Shape> shapes) { top_ = nearest(shapes); }

    void close_all(std::initializer_list<Shape> shapes) {
        while (std::ranges::contains(shapes, top().shape)) {
            top_ = top().parent;
        }
    }

    void put(Role role, Part part = Part::Content) { made_.stances[at_] = {role, top_, part}; }

    void begin(Shape shape, std::optional<std::size_t> content) {
        made_.groups.push_back({shape, top_, at_, content});
        top_ = made_.groups.size() - 1;
    }

    void open(Shape shape, std::optional<std::size_t> content) {
        begin(shape, content);
        put(Role::Prefix, Part::Opener);
    }

    void close(std::size_t group, Role role = Role::Operand) {
        top_ = group;
        put(role, Part::Closer);
        top().closer = at_;
        top_ = top().parent;
    }

    void divide(std::size_t group) {
        top_ = group;
        put(Role::Infix, Part::Divider);
    }

    bool read_bracket() {
        const std::size_t partner = made_.partners[at_];
        const std::size_t first = std::min(at_, partner);
        if (partner == at_) {
            return read_combinator();
        }
        if (first > 0 && opens_scope(all_, made_, first - 1)) { // the inner half of `[[` or `]]`
            if (partner < at_) {
                close_down_to({Shape::Bracket});
            }
            put(partner < at_ ? Role::Operand : Role::Prefix,
                partner < at_ ? Part::Divider : Part::Content);
        } else if (partner > at_) {
            open(Shape::Bracket, at_ + (opens_scope(all_, made_, at_) ? 2 : 1));
        } else {
            const bool ends_hints = here().is("}") && first > 0 && made_.stances[first - 1].is_link;
            close(made_.stances[first].group, ends_hints ? Role::Infix : Role::Operand);
        }
        return true;
    }

    bool read_combinator() {
        const std::string& text = here().token.text;
        if (here().token.kind != TokenKind::Symbol || text.size() < 3 || !text.starts_with('|') ||
            !text.ends_with('|') || text == "|;|") {
            return false;
        }
        if (!here().is_any({"|[]|", "|]|", "|fi|", "|od|"})) {
            open(Shape::Combinator, std::nullopt);
        } else if (made_.groups[enclosure()].shape != Shape::Combinator) {
            put(Role::Infix);
        } else {
            here().is("|[]|") ? divide(enclosure()) : close(enclosure());
        }
        return true;
    }

    [[nodiscard]] bool is_inside(std::initializer_list<std::string_view> choices) const {
        return made_.groups[enclosure()].shape == Shape::Choice &&
               opener_of(enclosure()).is_any(choices);
    }

    [[nodiscard]] bool at_statement() const {
        if (behind().is_any({"->", "then", "else", "do"})) {
            return made_.groups[top_].shape == Shape::Body ? !is_inside({"match"})
                                                           : behind().is("->");
        }
        if (behind().is_any({"(", ",", "@", "="})) {
            return made_.groups[enclosure()].shape == Shape::Bracket &&
                   (behind().is("=") ? behind(3).is("proc")
                                     : !behind().is(",") || opener_of(enclosure()).is("("));
        }
        return behind().is_any({";", "code", "spec", "to", "appliesto"});
    }

    void read_if() {
        const bool is_argument = behind().is_any({"(", ",", "@", "="});
        if (at_statement() && (!is_argument || first_ahead({"fi"}).is("fi"))) {
            open(Shape::Choice, at_ + 1);
        } else if (top().shape == Shape::Conditional && behind().is("else")) {
            top().closer.reset();
            put(Role::Prefix);
        } else {
            open(Shape::Conditional, std::nullopt);
        }
    }

    /// A conditional's `closer` is its `else`.
    void read_then_or_else() {
        close_all({Shape::Tail});
        while (top().shape == Shape::Conditional && top().closer) {
            top_ = top().parent;
            close_all({Shape::Tail});
        }
        if (top().shape == Shape::Conditional) {
            divide(top_);
            top().closer = here().is("else") ? std::optional(at_) : std::nullopt;
            hang_rest(Shape::Tail);
        } else if (is_inside({"if"})) {
            divide(enclosure());
            begin(Shape::Body, at_ + 1);
        } else {
            put(Role::Infix);
        }
    }

    void hang_rest(Shape shape) {
        if (ahead().starts_line()) {
            begin(shape, at_ + 1);
        }
    }

    void read_do() {
        const bool ends_heading = after_operand();
        close_all({Shape::Annotation, Shape::Conditional, Shape::Tail});
        if (ends_heading && top().shape == Shape::Choice && opener_of(top_).is("while")) {
            divide(top_);
            begin(Shape::Body, at_ + 1);
        } else if (ends_heading && !patterns_.empty() && patterns_.back() == enclosure()) {
            patterns_.pop_back();
            put(Role::Infix);
            hang_rest(Shape::Body);
        } else {
            open(Shape::Choice, at_ + 1);
        }
    }

    bool read_reserved() {
        if (here().is("if")) {
            read_if();
        } else if (here().is_any({"then", "else"})) {
            read_then_or_else();
        } else if (here().is("do")) {
            read_do();
        } else if ((here().is("fi") && is_inside({"if"})) ||
                   (here().is("od") && is_inside({"do", "while"}))) {
            close(enclosure());
        } else if (here().is("[]") &&
                   (after_operand() || behind().is(";") ||
                    (behind().is("->") && is_inside({"cases"}))) &&
                   is_inside({"if", "do", "match", "cases"})) {
            divide(enclosure());
        } else if (here().is("->") && is_inside({"if", "do", "match", "cases"})) {
            top_ = enclosure();
            put(Role::Infix);
            begin(Shape::Body, at_ + 1);
        } else {
            return false;
        }
        return true;
    }

    [[nodiscard]] bool has_operand() const {
        return takes_operand(opener_of(nearest({Shape::Block})));
    }

    [[nodiscard]] bool at_name_of_item() const {
        const bool follows_keyword =
            at_ > 0 && made_.stances[at_ - 1].role == Role::Prefix &&
            (made_.stances[at_ - 1].part == Part::Opener || behind().is("triple"));
        return here().is_word() && follows_keyword && !behind().is_any({"mutual", "partial"}) &&
               (is_item_keyword(behind()) || is_declaration_keyword(behind()));
    }

    /// Where the word could begin a clause, and is not used as a variable is.
    [[nodiscard]] bool at_boundary() const {
        const bool is_variable = ahead().is_any({":=", "=", ",", "."}) ||
                                 (behind().is(";") && !here().is("spec") &&
                                  (ahead().is(":") || (ahead().is("[") && ahead().gap.is_empty())));
        const bool follows_keyword = at_ > 0 && made_.stances[at_ - 1].part == Part::Opener &&
                                     behind().is_any({"mutual", "proof", "begin", "initially"});
        return !is_variable && (at_ == 0 || after_operand() || behind().is(";") ||
                                follows_keyword || (behind().is("->") && is_inside({"cases"})));
    }

    /// A step's label and focus are no operands of its tactic.
    void open_clause(Shape shape) {
        const std::optional<std::size_t> content = content_of_clause();
        open(shape, content);
        while (at_ + 1 < content.value_or(0) && made_.partners[at_ + 1] == at_ + 1) {
            ++at_;
            put(Role::Infix, Part::Label);
        }
    }

    bool read_clause() {
        const std::size_t block = enclosure();
        const bool is_item = is_item_keyword(here()) || is_declaration_keyword(here());
        const bool belongs = block != 0 &&
                             (made_.groups[block].shape == Shape::Block || is_inside({"cases"})) &&
                             is_clause_of(opener_of(block), here());
        if (belongs) {
            close_down_to({Shape::Block, Shape::Choice, Shape::Body});
            top_ = is_inside({"cases"}) ? top_ : block;
        } else if (is_item && nearest({Shape::Bracket}) == 0 &&
                   (block == 0 || (ahead().is_word() && here().starts_line()))) {
            top_ = 0; // any `end` that is still due is missing
        } else {
            return false;
        }
        const bool has_steps =
            here().is("initially") &&
            (ahead().is("end") || first_ahead({"step", "witness", "code", "procedure", "end"})
                                      .is_any({"step", "witness", "code"}));
        if (here().is("cases")) {
            open(Shape::Choice, at_ + 1);
        } else if (is_item_keyword(here()) || here().is("begin") || has_steps) {
            open(Shape::Block, std::nullopt);
        } else {
            open_clause(Shape::Clause);
        }
        return true;
    }

    bool read_boundary() {
        if (here().is("end") &&
            (made_.groups[enclosure()].shape == Shape::Block || is_inside({"match", "cases"}))) {
            close(enclosure());
            return true;
        }
        if (read_clause()) {
            return true;
        }
        const bool is_proof =
            here().is("proof") && (ahead().is("end") || is_clause_of(here(), ahead()));
        if (!is_proof && !(is_annex_word(here()) && after_operand())) {
            return false;
        }
        close_all({Shape::Annex, Shape::Conditional, Shape::Tail});
        if (top().shape == Shape::Body && made_.groups[enclosure()].shape == Shape::Block) {
            close_down_to({Shape::Clause, Shape::Block}); // that of a step's tactic
        }
        is_proof ? open(Shape::Block, std::nullopt) : open(Shape::Annex, at_ + 1);
        return true;
    }

    bool read_keyword() {
        const bool begins_call =
            here().starts_line() && ahead().is_any({"(", "["}) && ahead().gap.is_empty();
        if (at_boundary() && read_boundary()) {
            return true;
        }
        if (here().is("end") && after_operand() && is_inside({"match"})) {
            close(enclosure());
        } else if (here().is("with") && after_operand() && is_inside({"match"})) {
            top_ = enclosure();
            top().content = at_ + 1;
            put(Role::Infix);
        } else if (is_infix_word(here()) && (after_operand() || behind().is("not")) &&
                   !begins_call && !ahead().is_any({"=", ":=", ","})) {
            if (here().is("to") && behind().is("applies")) {
                patterns_.push_back(enclosure());
            }
            put(Role::Infix);
        } else if (here().is_any({"invariant", "variant"}) &&
                   (has_operand() || (after_operand() && ahead().is("(")))) {
            close_all({Shape::Annotation, Shape::Conditional, Shape::Tail});
            open_clause(Shape::Annotation);
        } else if (here().is("while") && at_statement() && (has_operand() || ahead().is("("))) {
            open(Shape::Choice, at_ + 1);
        } else if (here().is("assert") && at_statement() && has_operand()) {
            open_clause(Shape::Clause);
        } else if (!after_operand() && at_match()) {
            open(Shape::Choice, std::nullopt);
        } else if (here().is("record") && behind().is("=") && opener_of(top_).is("type") &&
                   ahead(2).is_any({":", ","})) {
            open(Shape::Block, std::nullopt);
        } else {
            return false;
        }
        return true;
    }

    [[nodiscard]] Role role_here() const {
        if (here().is_any({"not", "forall", "exists", "!", "#"})) {
            const bool negates_in = here().is("not") && after_operand() && ahead().is("in");
            return negates_in ? Role::Infix : Role::Prefix;
        }
        if (here().is("in") && behind().is(":") && (!here().is_word() || has_operand())) {
            return Role::Infix;
        }
        if (here().is_word()) {
            if (here().is_any({"or", "div", "mod"})) {
                return Role::Infix;
            }
            const bool is_named = behind().is_any({"law", "tactic", "."}) && !after_operand();
            const bool continues = (here().is("triple") && behind().is("partial"));
            return continues || (is_prefix_word(here()) && !is_named && has_operand())
                       ? Role::Prefix
                       : Role::Operand;
        }
        if (here().token.kind != TokenKind::Symbol || here().is_any({"[]", "∅", "?"}) ||
            (here().is_any({"sum", "product", "max", "min"}) && ahead().is_any({"{", "("}))) {
            return Role::Operand;
        }
        return after_operand() || here().is_any({":", ";", ",", "@", "|", "|;|", ".."})
                   ? Role::Infix
                   : Role::Prefix;
    }

    void read_plain() {
        const Role role = role_here();
        const bool starts_anew = role != Role::Infix && after_operand();
        const bool in_lucid = opener_of(enclosure()).is_any({"lucid", "begin"});
        if (starts_anew && nearest({Shape::Annotation, Shape::Choice, Shape::Bracket}) == top_ &&
            top().shape == Shape::Annotation) {
            top_ = top().parent; // a guard follows
        }
        if (in_lucid && role != Role::Infix && here().starts_line() &&
            (starts_anew || behind().is_any({";", "begin"}))) {
            top_ = enclosure();
            begin(Shape::Clause, std::nullopt); // an equation
            put(role, Part::Opener);
            return;
        }
        if (here().is("appliesto")) {
            patterns_.push_back(enclosure());
        }
        if (here().is_any({"forall", "exists", "mu", "con"})) {
            binds_tactic_ = here().is_any({"mu", "con"});
        }
        const bool is_directly_in_brackets = made_.groups[enclosure()].shape == Shape::Bracket;
        if (here().is(";") || (here().is(",") && is_directly_in_brackets)) {
            close_for_separator();
        }
        put(role);
        after_sign();
    }

    void close_for_separator() {
        // In `forall x : T; y : U`, the semicolon ends nothing.
        if (here().is(";") && ahead().is_word() && ahead(2).is_any({":", ","}) &&
            first_ahead({"@", "|", ":=", "["}).is_any({"@", "|"})) {
            return;
        }
        close_all({Shape::Conditional, Shape::Tail, Shape::Annotation});
        if (here().is(",")) {
            top_ = enclosure();
        } else if (opener_of(nearest({Shape::Clause, Shape::Bracket})).is("assert")) {
            top_ = made_.groups[nearest({Shape::Clause})].parent;
        }
    }

    void after_sign() {
        const Lexeme& keyword = opener_of(top_);
        if (top().shape == Shape::Clause && !top().content &&
            here().is(keyword.is_any({"lemma", "axiom"}) ? ":" : "=")) {
            top().content = at_ + 1;
        } else if (here().is(":=")) {
            hang_rest(Shape::Tail);
        } else if (here().is("@") && top().shape == Shape::Annotation &&
                   made_.groups[top().parent].shape == Shape::Bracket && keyword.is("variant")) {
            top_ = top().parent; // that of a recursive procedure
            put(Role::Infix);
        } else if (here().is("@") && top().shape != Shape::Bracket) {
            hang_rest(binds_tactic_ ? Shape::Body : Shape::Tail);
        } else if (is_relation(here()) && top().shape == Shape::Clause && keyword.is("calc")) {
            made_.stances[at_].is_link = true;
        }
    }

    Structure made_;
    std::size_t top_ = 0;               // the innermost open group
    std::vector<std::size_t> patterns_; // the enclosure of each `applies to` whose `do` is to come
    bool binds_tactic_ = false;         // the last binder was no quantifier
};

} // namespace

bool opens_scope(const Lexemes& lexemes, const Structure& structure, std::size_t at) {
    return at + 3 < lexemes.size() && lexemes[at].is("[") && lexemes[at + 1].is("[") &&
           lexemes[at + 2].is_any({"var", "con", "proc", "ghost"}) && lexemes[at + 3].is_word() &&
           structure.partners[at] == structure.partners[at + 1] + 1;
}

bool opens_eindhoven(const Lexemes& lexemes, const Structure& structure, std::size_t at) {
    if (!lexemes[at].is_any({"(", "⟨"}) || structure.partners[at] < at + 3 ||
        !lexemes[at + 2].is_word()) {
        return false;
    }
    std::size_t colons = 0;
    for (std::size_t i = at + 1;
         i < structure.partners[at] && colons < 2 && !lexemes[i].is_any({"@", "|", ";"});
         i = structure.partners[i] + 1) {
        colons += lexemes[i].is(":") ? 1 : 0;
    }
    return colons == 2;
}

Structure structure_of(const Lexemes& lexemes) {
    return StructureReader(lexemes, partners_of(lexemes)).read();
}

} // namespace uriel::ide::format
