// One table, in the forms in which spreadsheets and people save it.
#include "io/table/csv.h"

#include <gtest/gtest.h>

#include "io/table/csv_cell.h"
#include "support/errors.h"
#include "support/scratch_folder.h"

namespace rowfold {
namespace {

using Columns = std::vector<std::vector<double>>;

class CsvTest : public testing::Test {
 protected:
  /// Reads the first two columns, of which the first is called y.
  NumericTable read(std::string_view text) {
    const auto first_two = [](const auto&, std::int64_t) { return std::vector<std::size_t>{0, 1}; };
    return read_csv(folder.write("t.csv", text), options, {"y", first_two}, context);
  }
  std::string refusal(std::string_view text) {
    return message_of<FileError>([&] { read(text); });
  }

  ScratchFolder folder;
  CsvOptions options;
  Context context;
};

TEST_F(CsvTest, EveryOrdinaryFormGivesTheSameTable) {
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string_view("y\tx\r\n1,5\t1200\r\n-2\t3\r\n")) utf16 += {letter, 0};
  const std::string forms[] = {
      "y,x\n1.5,1200\n-2,3\n",
      "\xEF\xBB\xBFy,x\r\n1.5,1.2E3\r\n-2,+3",
      utf16,
      "y;x\r1,5;1.200\r-2;3\r",
      "y;x\n1.5;1'200\n2-;3.0\n",
      "y|x\n1,5|1\u00A0200,0\n\u22122|3\n",
      "sep=;\ny;x\n1,5;1200\n(2);3\n",
      "\"y\",\"x\"\n\"1,5\",\"1200\"\n\"-2\",\"3\"\n",
      "y , x ,\n 1.5, \"1,200\",\n   \n,,\n-2 ,3,\n,,\n",
      "y,x,note\n1.5,1200,\"a, \"\"b\"\"\nc\"\n-2,3,5\" nail\n",
      "\"Sales\" of 2024, by region\n\ny,x\n1.5,1200\n-2,3\n",
      "Response,y\nRows,2\n,inputs\ny,x\n1.5,1200\n-2,3\n",
  };
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    const NumericTable table = read(form);
    EXPECT_EQ(table.names, (std::vector<std::string>{"y", "x"}));
    EXPECT_EQ(table.columns, (Columns{{1.5, -2}, {1200, 3}}));
  }
  EXPECT_TRUE(context.warnings().empty());
}

TEST_F(CsvTest, NamesMayBeNumbersOrInACodePage) {
  EXPECT_EQ(read("y,2024\n1,2\n").names[1], "2024");
  EXPECT_EQ(read("y,caf\xE9 \x80\n1,2\n").names[1], "café €");
  EXPECT_TRUE(warned(context, "Windows-1252 is assumed"));
  options.encoding = "cp1251";
  EXPECT_EQ(read("y,\xE4\xEE\xEC\n1,2\n").names[1], "дом");
  options.encoding = "no-such-page";
  EXPECT_THROW(read("y,x\n1,2\n"), UsageError);
}

TEST_F(CsvTest, ADoubtfulMarkIsSettledByOtherCellsOrByTheUser) {
  EXPECT_EQ(read("y;x\n1.234;2\n3;0.125\n").columns[0][0], 1.234);
  EXPECT_EQ(read("y;x\n1.234;2\n3;0,125\n").columns[0][0], 1234);
  EXPECT_EQ(read("y,x\n1.234,\"2\"\n").columns[0][0], 1.234);
  EXPECT_TRUE(mentions(refusal("y;x\n1;2\n1.234;2\n"), ":3: the mark in '1.234'"));
  EXPECT_TRUE(mentions(refusal("y,x\n\"1,234\",2\n"), "--decimal"));
  options.decimal_mark = ',';
  EXPECT_EQ(read("y;x\n1.234;2,345\n").columns, (Columns{{1234}, {2.345}}));
  EXPECT_EQ(read("y,x\n1,2\n").columns, (Columns{{1}, {2}}));
}

TEST_F(CsvTest, FaultsNameTheirLineAndColumn) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "t.csv: the file is empty"},
      {"y,x\n", ":1: there are no rows"},
      {"1,2\n3,4\n", ":1: the first line holds numbers"},
      {"y,x\n1,2\n3,\n", ":3: column 2 ('x') is empty"},
      {"y,x\n1,2\n3\n", ":3: column 2 ('x') is empty"},
      {"y,x\n,2\n3,4\n", ":2: column 1 ('y') is empty"},
      {"y,x\nkg,m\n3,4\n", ":2: column 1 ('y'): 'kg' is not a number"},
      {"y,x,n\n1,2,\"a\nb\"\nnan,2,c\n", ":4: column 1 ('y'): 'nan' is not"},
      {"y,x\n1,1e999\n", ":2: column 2 ('x'): '1e999' is not"},
      {"y,x,\n1,2,\n1,200,3\n", ":3: 3 cells, but the header on line 1 has 2"},
      {"y,x,n\n1,2,\"a\n3,4,b\n", ":2: a quote is never closed"},
      {"y;x\n1,5;2\n2.5;3\n", ":3: column 1 ('y'): '2.5' is not a number with a decimal comma"},
  };
  for (const auto& [text, message] : cases) EXPECT_TRUE(mentions(refusal(text), message));
}

TEST_F(CsvTest, RowsAreDroppedOnlyOnRequest) {
  options.drop_missing = true;
  const NumericTable table = read("y,x\nNA,1\n2,3\n\n4,\n5,6\n");
  EXPECT_EQ(table.columns, (Columns{{2, 5}, {3, 6}}));
  EXPECT_EQ(table.lines, (std::vector<std::int64_t>{3, 6}));
  EXPECT_TRUE(warned(context, "dropped 2 of 4 rows, the first on line 2"));
  EXPECT_TRUE(mentions(refusal("y,x\nNA,1\n"), "every row is dropped"));
}

TEST_F(CsvTest, SkippedNumbersAndTotalsGiveWarnings) {
  const std::string_view text = "a,b\n7,8\ny,x\n1,2\n";
  EXPECT_EQ(read(text).columns, (Columns{{1}, {2}}));
  EXPECT_TRUE(warned(context, "though some hold numbers"));
  read("y,x,label\n1,2,a\n1,2,Total\n");
  EXPECT_TRUE(warned(context, ":3: the row 'Total'"));
  options.header_line = 1;
  EXPECT_TRUE(mentions(refusal(text), ":3: column 1 ('a')"));
}

TEST(CsvCell, NamesAreComparedInLowerCase) {
  EXPECT_EQ(folded_name("RÉGION × ŁÓDŹ Č ΔΩ ЁЖ €"), "région × łódź č δω ёж €");
  EXPECT_EQ(folded_name("région łódź č"), "région łódź č");
}

TEST(CsvCell, WhatOnlyResemblesANumberIsNone) {
  for (const char* cell : {"", "-", ".", "e5", "1e", "1D5", "0x10", "12%", "1,23", "0,123", "1 2",
                           "1,2345", "--1", "(-1)", "1.2.3", "2024-01-02", "inf"}) {
    EXPECT_FALSE(cell_number(cell, '.')) << cell;
  }
}

}  // namespace
}  // namespace rowfold
