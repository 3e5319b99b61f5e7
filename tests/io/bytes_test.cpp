// Numbers, name look-up, decoding and safe output.
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "io/io_testing.h"
#include "io/stream/fields.h"
#include "io/stream/name_table.h"
#include "io/stream/output_file.h"
#include "support/random_lp.h"

namespace rowfold::io_testing {
namespace {

TEST(Numbers, ShortCutsAgreeWithStrtod) {
  oracle::Dice dice(1);
  for (int trial = 0; trial < 30000; ++trial) {
    std::string text = dice.percent(30) ? "-" : "";
    for (int k = dice.between(1, 17); k > 0; --k) {
      text += dice.percent(92) ? char('0' + dice.between(0, 9))
                               : dice.one_of({'.', '.', 'e', ':', '/', '-'});
    }
    char* stop = nullptr;
    const double expected = std::strtod(text.c_str(), &stop);
    const std::string padded = text + "12345678";
    double value = 0.0;
    ASSERT_EQ(scan_field({padded.data(), text.size()}, value), *stop == '\0') << text;
    ASSERT_TRUE(*stop != '\0' || value == expected) << text;
  }
}

TEST(Numbers, TakeTheWholeTextOrNothing) {
  EXPECT_EQ(parse_number("+1.5d-1"), 0.15);
  EXPECT_EQ(parse_number("-INF"), -kInfinity);
  for (const char* text : {"", "+", "+-1", "--1", ".", "nan", "1,5", "0x10", "1e", "1d", "1 "}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
  EXPECT_EQ(parse_integer("+12"), 12);
  EXPECT_FALSE(parse_integer("99999999999999999999"));
}

TEST(NameTable, FindsNamesOfEveryLengthWhileItGrows) {
  NameList<Row> names;
  NameTable<Row> table(names);
  for (int k = 0; k < 5000; ++k) {
    const std::string name = std::string(k % 30, 'n') + std::to_string(k / 30);
    ASSERT_FALSE(table.find(name).valid());
    names.push_back(name);
    table.update();
  }
  for (const Row row : IndexRange<Row>(names.size())) ASSERT_EQ(table.find(names[row]), row);
  EXPECT_FALSE(table.first_repeat().valid());
  const Row repeat = names.push_back("nn7");
  table.update();
  EXPECT_EQ(table.first_repeat(), repeat);
}

/// Latin-1 text in units of `width` bytes.
std::string widened(const std::string& text, int width, bool big_endian) {
  std::string wide;
  for (const char c : text) {
    std::string unit(width, '\0');
    unit[big_endian ? width - 1 : 0] = c;
    wide += unit;
  }
  return wide;
}

/// Long enough to cross every buffer, and hard to compress.
std::string long_bakery() {
  oracle::Dice dice(2);
  std::string text;
  for (int k = 0; k < 20000; ++k) text += fmt::format("* {}\n", dice.between(0, 1 << 30));
  return text + kBakery;
}

TEST(Input, DecodesEncodingsAndLineEnds) {
  const std::string text = long_bakery();
  const std::string accented = replaced(text, "BUN", "B\xDCN");
  for (const std::string& bytes :
       {"\xFF\xFE" + widened(accented, 2, false), "\xFE\xFF" + widened(accented, 2, true),
        widened(accented, 2, false), widened(accented, 2, true),
        std::string("\xFF\xFE\0\0", 4) + widened(accented, 4, false),
        "\xEF\xBB\xBF" + replaced(text, "BUN", "B\xC3\x9CN")}) {
    EXPECT_EQ(Reading(bytes).result, replaced(kBakeryListing, "BUN", "B\xC3\x9CN"));
  }
  const std::string faulty = replaced(text, "-7.5", "x");
  for (const char* end : {"\r\n", "\r"}) {
    EXPECT_TRUE(holds(Reading(replaced(faulty, "\n", end)).result, "f:20009: 'x' is not a number"));
  }
  EXPECT_TRUE(
      holds(Reading("\xFF\xFE" + widened(kBakery, 2, false) + "x").result, "not valid UTF-16"));
  EXPECT_TRUE(holds(Reading(replaced(kBakery, "40", std::string("4\0", 2))).result, "f:12: a NUL"));
}

TEST(Input, ExpandsArchivesAndRefusesBrokenOnes) {
  const Scratch scratch;
  const std::string text = long_bakery();
  for (const std::string suffix : {".gz", ".bz2", ".xz", ".zst"}) {
    const auto packed = [&](const std::string& content) {
      write_file(scratch / ("a" + suffix), content);
      return bytes_of(scratch / ("a" + suffix));
    };
    std::string bytes = packed(text);
    EXPECT_LT(bytes.size(), text.size());
    EXPECT_EQ(Reading(bytes).result, kBakeryListing);
    EXPECT_EQ(Reading(packed(kBakery.substr(0, 99)) + packed(kBakery.substr(99))).result,
              kBakeryListing);
    EXPECT_TRUE(holds(Reading(bytes.substr(0, bytes.size() - 1)).result, "archive is truncated"));
    bytes[bytes.size() - 3] ^= 0x55;
    EXPECT_TRUE(holds(Reading(bytes).result, "archive is damaged"));
    const std::string lp = packed("min x\nend\n" + text);
    EXPECT_TRUE(holds(Reading(lp.substr(0, lp.size() - 1)).result, "archive is truncated"));
  }
}

TEST(Input, RefusesEndlessText) {
  const Scratch scratch;
  const auto repeated = [&](const std::string& start, const std::string& megabyte) {
    write_file(scratch / "start.zst", start);
    write_file(scratch / "more.zst", megabyte);
    std::string bytes = bytes_of(scratch / "start.zst");
    for (int k = 0; k < 100; ++k) bytes += bytes_of(scratch / "more.zst");
    return Reading(bytes).result;
  };
  const std::string filler(1 << 20, 'x');
  EXPECT_TRUE(holds(repeated("ROWS\n N ", filler), "f:2: the line is longer than 16 MiB"));
  EXPECT_TRUE(holds(repeated("ROWS\n", "*" + filler + "\n"), "add nothing to the model"));
  EXPECT_TRUE(holds(repeated("ROWS\n", replaced(std::string(1 << 12, 'x'), "x", " L r\n")),
                    "f:3: two rows"));
  EXPECT_TRUE(holds(repeated("min x \\", filler), "add nothing to the model"));
  EXPECT_TRUE(holds(repeated("min x\nend\n a b c ", filler), "far past the end"));
}

TEST(Input, StopsWhileAPipeIsSilent) {
  const Scratch scratch;
  ASSERT_EQ(mkfifo((scratch / "pipe").c_str(), 0600), 0);
  Context context;
  context.time_limit = 0.01;
  EXPECT_THROW(read_model(scratch / "pipe", {}, context), Stopped);
}

TEST(Input, GoesByContentAndNamesTheModelAfterTheFile) {
  const Scratch scratch;
  Context context;
  write_file(scratch / "plan.mps.gz", "\n max x\n end");
  const Model model = read_model(scratch / "plan.mps.gz", {}, context);
  EXPECT_EQ(model.name + ": " + listing(model), "plan: max 0 | x 1 [0,inf]");
  EXPECT_THROW(read_model(scratch / "absent.mps", {}, context), FileError);
  EXPECT_THROW(read_model(scratch / "", {}, context), FileError);
}

TEST(Output, LeavesTheOlderFileUnlessAllIsWritten) {
  const Scratch scratch;
  const std::string path = scratch / "out";
  const std::string large(1 << 18, 'x');
  write_file(path, "old");
  OutputFile(path).write(large);

  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit full{1000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full);
  EXPECT_THROW(write_file(path, large), FileError);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  EXPECT_EQ(bytes_of(path), "old");
  EXPECT_EQ(scratch.file_count(), 1);
  EXPECT_THROW(write_file(scratch / "absent/out", "x"), FileError);
}

TEST(Output, WritesThroughLinksAndPipesAndKeepsPermissions) {
  const Scratch scratch;
  std::filesystem::create_symlink("target", scratch / "link");
  write_file(scratch / "link", "first");
  chmod((scratch / "target").c_str(), 0640);
  write_file(scratch / "link", "second");
  EXPECT_TRUE(std::filesystem::is_symlink(scratch / "link"));
  EXPECT_EQ(bytes_of(scratch / "target"), "second");
  EXPECT_EQ(static_cast<int>(std::filesystem::status(scratch / "target").permissions()), 0640);

  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  write_file(fmt::format("/dev/fd/{}", ends[1]), "piped");
  char text[8] = {};
  EXPECT_EQ(read(ends[0], text, sizeof text), 5);
  EXPECT_STREQ(text, "piped");
  close(ends[0]);
  close(ends[1]);
}

}  // namespace
}  // namespace rowfold::io_testing
