// Private to uriel: not installed.
#pragma once

#include "codegen/ir/ir.hpp"
#include "codegen/targets/names.hpp"

#include <map>
#include <string>
#include <vector>

// What the two targets' printers share.
namespace uriel::codegen {

/// All that goes into one file.
struct Listing {
    std::vector<std::string> head;
    std::string space; ///< a C++ namespace
    std::vector<Routine*> entries;
    std::vector<const Class*> exported;
    std::vector<Routine*> mains; ///< none, or one for each entry and each exported class

    /// With those that the code uses: each after those that it uses itself.
    [[nodiscard]] std::vector<const Class*> classes() const;
    /// The private functions that these call: each after its callees, where there is no cycle.
    static std::vector<Routine*> helpers_of(std::span<Routine* const> callers);
    /// The helpers, the classes' members, the entries and the mains.
    [[nodiscard]] std::vector<Routine*> routines() const;
    /// Those that the routines use, each after those in its fields.
    [[nodiscard]] std::vector<const DataShape*> datatypes() const;
};

std::string to_cpp(const Listing& listing);
std::string to_python(const Listing& listing);

/// Lines of at most about this width, with no character that could end a comment or disguise code.
std::vector<std::string> comment_lines(const std::vector<std::string>& paragraphs,
                                       std::size_t width);

/// Whether the text has the name, and not just as part of a longer one.
bool has_name(std::string_view text, std::string_view name);
/// The pieces of an embedded file that the code names, directly or not. `marker` starts the line
/// that heads a piece, and code names a piece with `prefix` before it.
std::string support_for(std::string_view code, std::string_view file, std::string_view marker,
                        std::string_view prefix);

/// From loosest to tightest.
enum class Binding : std::uint8_t {
    Choice,
    Or,
    And,
    Not,
    Relation,
    Union,
    Meet,
    Sum,
    Product,
    Sign,
    Power,
    Primary
};

struct Text {
    std::string text;
    Binding binding = Binding::Primary;

    /// In parentheses, if it is looser than that.
    [[nodiscard]] std::string at(Binding wanted) const {
        return binding < wanted ? "(" + text + ")" : text;
    }
};

/// How an operation is written. `{0}` is an operand, as an argument; `{0.}` as the subject of a
/// selection; `{0<}` and `{0>}` beside an operator that groups to that side or not; and `{0!}` as
/// `Printer::strictly` has it. `{T}` is the result's type, and `{S}` the text as a string.
struct Pattern {
    std::string_view text;
    Binding binding = Binding::Primary;
};

class Printer {
public:
    explicit Printer(bool (*is_reserved)(const std::string&)) : identifiers_(is_reserved) {}
    Printer(const Printer&) = delete;
    Printer& operator=(const Printer&) = delete;
    virtual ~Printer() = default;

protected:
    virtual Text print(const Expression& expression) = 0;
    virtual std::string argument(const Expression& expression) { return print(expression).text; }
    virtual std::string strictly(const Expression& expression) = 0;
    virtual std::string type(const Shape& shape) = 0;
    virtual std::string quoted(std::string_view text) = 0;

    Text fill(const Pattern& pattern, const Expression& expression);
    std::string arguments(const Expressions& expressions);
    std::string types(const std::vector<Shape>& shapes);

    /// Writes the text, whose own lines are indented alike.
    void line(std::string_view text = "");
    /// Gives the variable an identifier, which is free again once its `Scope` ends.
    const std::string& bind(const Variable* variable);

    void name_classes(const Listing& listing);
    void name_opaque_types(const Listing& listing);
    [[nodiscard]] std::vector<std::string>
    opaque_names_of(const std::vector<std::string>& written) const;
    /// For the structure in which a public routine gives several.
    std::string name_for_results(const Routine& routine);

    class Scope {
    public:
        explicit Scope(Printer& printer, int indent = 1)
            : printer_(printer), bound_(printer.bound_.size()), indent_(indent) {
            printer.depth_ += indent;
        }
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope();

    private:
        Printer& printer_;
        std::size_t bound_;
        int indent_;
    };

    std::string out_;
    int depth_ = 0;
    Identifiers identifiers_;
    /// Of variables, routines, classes, datatypes, and their constructors and fields.
    std::map<const void*, std::string> names_;
    std::map<std::string, std::string> opaque_names_;

private:
    std::vector<std::string> bound_;
};

} // namespace uriel::codegen
