// Puts the rows of a large table together from texts that repeat, for the CSV files and the
// workbook.
#include <string>
#include <string_view>

#include "bindings/background.hpp"
#include "bindings/curriculum/arrays.hpp"

namespace courseswarm::bindings {

namespace {

class RowJoiner {
  public:
    // Each column is a pair: a text that comes before every cell, and the texts that a cell can be.
    explicit RowJoiner(const py::iterable& columns) {
        for (const py::handle column : columns) {
            const auto [before, texts] = column.cast<std::pair<std::string, py::iterable>>();
            Ragged<char>& cells = columns_.emplace_back();
            std::string cell = before;
            for (const py::handle text : texts) {
                Py_ssize_t size = 0;
                const char* letters = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
                if (!letters) throw py::error_already_set();
                cells.push_back(cell.replace(before.size(), std::string::npos, letters, size));
            }
        }
        if (columns_.empty()) throw std::invalid_argument("a table needs a column");
    }

    // `source` has the places of the cells among their column's texts, for one row after another.
    py::bytes join(const py::object& source, std::string_view end) const {
        const std::vector<int> codes = Array<int>::read(source);
        std::string rows;
        {
            const GilReleased released;
            std::size_t size = 0;
            for_each_text(codes, end, [&](std::span<const char> text) { size += text.size(); });
            rows.resize(size);
            char* next = rows.data();
            for_each_text(codes, end, [&](std::span<const char> text) {
                next = std::copy(text.begin(), text.end(), next);
            });
        }
        return py::bytes(rows);
    }

  private:
    template <class Visit>
    void for_each_text(const std::vector<int>& codes, std::string_view end, Visit&& visit) const {
        for (std::size_t cell = 0; cell < codes.size();) {
            for (const Ragged<char>& column : columns_) {
                const int code = codes.at(cell++);
                if (code < 0 || code >= column.size()) throw std::out_of_range("no such text");
                visit(column[code]);
            }
            visit(end);
        }
    }

    std::vector<Ragged<char>> columns_;
};

}  // namespace

void bind_rows(py::module_& module) {
    py::class_<RowJoiner>(module, "RowJoiner")
        .def(py::init<const py::iterable&>())
        .def("join", &RowJoiner::join);
}

}  // namespace courseswarm::bindings
