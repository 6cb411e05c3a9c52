using System.Globalization;
using System.Text;
using IcePipeline.Campaigns.Corrections;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Tests.Formats;

public sealed class TextTableTests
{
    private const string Stakes = "name,start_date,end_date,start_year,end_year,smb,latitude,longitude\nCrête,2003-09-01,2004-08-31,,,0.245,71.1,-37.3\nCRÊTE.,13/9/2004,1/9/2005 12:00,,,0.2,71.1,-37.3\nDye 2,,,2001.5,2006,1.4,66.5,-46.3\n";

    private static readonly TableColumn[] Columns = [.. "abcde".Select(letter => TableColumn.Number($"{letter}"))];

    [Fact]
    public void Any_numbers_in_any_dialect_read_back()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
            var (separator, mark, quote, end) = (Any(",", ";", "\t", "|", " ", ", "), Any('.', ','), Any("", "\""), Any("\n", "\r\n", "\r"));
            quote = separator.StartsWith(mark) ? "\"" : quote;
            var (columns, encoding) = (random.Next(2, 6), Any(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1));
            double[][] numbers = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => Enumerable.Range(0, columns).Select(_ => random.Next(-90_000, 900_000) / 100.0).ToArray())];
            string Line(IEnumerable<string> cells) => string.Join(separator, cells.Select(cell => quote + cell + quote)) + end;
            var text = Any("", "Névé" + end + end, "# Drilled by hand" + end) + Line("abcde"[..columns].Select(letter => $"{letter}"))
                + string.Concat(numbers.Select(row => Line(row.Select(number => number.ToString("F2", CultureInfo.InvariantCulture).Replace('.', mark))) + Any("", "", end)));

            byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
            var table = new TextTable(bytes.AsTable($"seed {seed}"), Columns);

            double[][] read = [.. table.Rows.Select(row => Columns[..columns].Select(column => table.Number(row, table.Find(column))).ToArray())];
            Assert.True(numbers.SelectMany(row => row).SequenceEqual(read.SelectMany(row => row)), $"Seed {seed} is misread:\n{text}");
        }
    }

    [Theory]
    [InlineData("a,b\n\"1,200\",310.5\n", 1200)]
    [InlineData("a;b\n1.200;310,5\n", 1200)]
    [InlineData("a;b\n1,200;310\n", 1.2)]
    [InlineData("a,b\n1.200,310\n", 1.2)]
    [InlineData("a;b\n1'200;310\n", 1200)]
    [InlineData("a;b\n1\u00a0200,5;310\n", 1200.5)]
    [InlineData("a,b\n−1.2E+1,310\n", -12)]
    public void The_other_numbers_tell_a_decimal_mark_from_one_of_thousands(string text, double expected) => Assert.Equal(expected, FirstColumn(text)[0]);

    [Theory]
    [InlineData("a\tb\n1,200\t310\n", "line 2: in '1,200' the comma could mark thousands or decimals")]
    [InlineData("a,b\n1,2\n50 cm,310\n3,4\n", "line 3: '50 cm' is not a number")]
    [InlineData("a,b,note\n1,2,ice\n3,4,\"\n5,6,firn\n7,8,\"\n9,10,ice\n", "a quotation mark above")]
    [InlineData("PK\u0003\u0004", "save the sheet as CSV")]
    public void What_is_doubtful_is_refused_with_its_line_and_cause(string text, string cause) => AssertRefused(text, cause);

    [Fact]
    public void An_endless_line_or_quotation_is_refused()
    {
        AssertRefused("a,b\n" + new string(',', 300_000), "a line past the limit of 256 KB");
        AssertRefused("a,b\n1,2\n3,\"" + string.Concat(Enumerable.Repeat("4,5\n", 100_000)), "not closed within 256 KB");
    }

    [Fact]
    public void A_site_keeps_its_first_spelling() => Assert.Equal(["Crête", "Crête", "Dye 2"], StakeReader.Read(Stakes.AsTable("stakes.csv"), () => null).Select(record => record.Site));

    [Fact]
    public async Task Mutated_stakes_give_records_or_a_clear_error()
    {
        var failures = await Mutants.FailuresAsync(Encoding.UTF8.GetBytes(Stakes), Mutants.OfText, bytes => _ = StakeReader.Read(bytes.AsTable("stakes.csv"), () => null).ToList());

        Assert.All(failures, failure => Assert.StartsWith("stakes.csv", Assert.IsType<UnusableInputException>(failure).Message));
    }

    [Theory]
    [InlineData("segment,layer,year\n20120330_04,8,2004\n,12,2000\n")]
    [InlineData("\uFEFFsep=;\r\nTie points\r\n Year ;LAYER;Segment\r\n2.004;8,0;20120330_04\r\n2.000;12,0;\r\n;;\r\n")]
    public void Tie_points_are_read_as_a_spreadsheet_saves_them(string text)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["ties.csv"], text);

        Assert.Equal([new TiePoint("20120330_04", 8, 2004), new TiePoint(null, 12, 2000)], TieConversion.Ties(new FirnOptions { TiesFile = folder["ties.csv"] }));
    }

    private static double[] FirstColumn(string text)
    {
        var table = new TextTable(text.AsTable("table.csv"), Columns);
        return [.. table.Rows.Select(row => table.Number(row, table.Find(Columns[0])))];
    }

    private static void AssertRefused(string text, string cause)
    {
        var message = Assert.Throws<UnusableInputException>(() => FirstColumn(text)).Message;
        Assert.StartsWith("table.csv", message);
        Assert.Contains(cause, message);
    }
}
