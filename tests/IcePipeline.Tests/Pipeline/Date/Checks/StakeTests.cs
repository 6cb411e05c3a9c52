using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Tests.Pipeline.Date.Checks;

public sealed class StakeTests
{
    private const string Header = "name,start_date,end_date,start_year,end_year,smb,error,latitude,longitude,method\n";

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Monthly_stakes_are_summed_from_September_to_August_and_incomplete_years_are_named(int endsEarlyDays)
    {
        // From June 2002 to August 2006, without January 2005. Each month holds a twelfth of its year.
        var months = Enumerable.Range(0, 51).Select(month => new DateOnly(2002, 6, 1).AddMonths(month)).Where(month => month != new DateOnly(2005, 1, 1));
        var rows = months.Select(month => $"Summit,{month:yyyy-MM-dd},{month.AddMonths(1).AddDays(-endsEarlyDays):yyyy-MM-dd},,,{Surveys.History[month.AddMonths(-8).Year - 2000] / 12},0.001,72.5,-38.5,stake");

        var check = Check(Header + string.Join('\n', rows), bias: 0.01);

        Assert.Equal([(2002, 0.24, 12), (2003, 0.18, 12), (2005, 0.22, 12)], check.Pairs.Select(pair => (pair.Start.Year, pair.FieldMWePerYear, pair.Records)));
        Assert.Equal(new Agreement(3, 0.01, 0.01), check.Yearly);
        Assert.Equal(0.001 * Math.Sqrt(12), check.Pairs[0].FieldError!.Value, 1e-5);
        Assert.EndsWith("2001–2002, 2004–2005.", Assert.Single(check.Notes));
    }

    [Fact]
    public void Readings_across_the_end_of_summer_are_shared_out_and_two_stakes_are_averaged()
    {
        var starts = Enumerable.Range(0, 14).Select(step => new DateOnly(2001, 8, 15).AddDays(30 * step));
        var rows = starts.SelectMany(start => new[] { 0.015, 0.045 }.Select(smb => $"Array,{start:yyyy-MM-dd},{start.AddDays(30):yyyy-MM-dd},,,{smb},,72.5,-38.5,stake"));

        Assert.Equal(0.365, Assert.Single(Check(Header + string.Join('\n', rows)).Pairs).FieldMWePerYear, 1e-5);
    }

    [Fact]
    public void A_cores_calendar_year_takes_its_shares_of_two_years_of_snow()
    {
        var pair = Assert.Single(Check(Header + "Core,,,2002,2002,0.3,,72.5,-38.5,core").Pairs);

        Assert.Equal(0.3, pair.FieldMWePerYear);
        Assert.Equal(2 / 3.0 * 0.31 + 1 / 3.0 * 0.24, pair.Radar.MWePerYear, 1e-3);
    }

    [Theory]
    [InlineData("smb", "0.96", 0)]
    [InlineData("SMB (mm w.e.)", "960", 0)]
    [InlineData("smb_per_year", "0.24", 0)]
    [InlineData("accumulation (kg m-2 a-1)", "240", 0)]
    [InlineData("smb (m/yr)", "0.24", 0)]
    [InlineData("smb", "0.24", 1)]
    public void Several_years_are_compared_over_the_same_span(string column, string amount, int notes)
    {
        var check = Check($"latitude;longitude;start_year;end_year;{column}\n72.5;321.5;2001;2005;{amount}\n");

        Assert.Equal(0.25, Assert.Single(check.Pairs).Radar.MWePerYear, 1e-5);
        Assert.Equal((null, notes == 0 ? 0.01 : 0.19, notes), (check.Yearly, check.MultiYear!.Bias, check.Notes.Count));
    }

    [Theory]
    [InlineData("01/09/2003,31/08/2004")]
    [InlineData("9/1/2003 0:00,8/31/2004 0:00")]
    public void The_order_of_day_and_month_is_taken_from_the_whole_table(string dates)
    {
        var pair = Assert.Single(Check($"{Header}A,{dates},,,0.2,,72.5,-38.5,stake").Pairs);

        Assert.Equal((new DateOnly(2003, 9, 1), new DateOnly(2004, 9, 1)), (pair.Start, pair.End));
    }

    [Fact]
    public void A_span_across_a_missed_layer_is_used_whole_or_not_at_all()
    {
        var bin = new SurveyBin(0, 0, [new(2003, 2004, Surveys.Rate(0.5)), new(2001, 2003, Surveys.Rate(0.2))], 0.3);

        Assert.Equal(0.3, bin.RateOver(2001, 2004)!.MWePerYear, 1e-5);
        Assert.Null(bin.RateOver(2002, 2004));
    }

    [Fact]
    public void What_is_far_off_too_old_or_from_radar_is_not_compared()
    {
        var check = Check(Header + "Far,,,2001,2002,0.3,,72.56,-38.5,core\nOld,,,1990,1991,0.3,,72.5,-38.5,core\nAir,,,2001,2002,0.3,,72.5,-38.5,Snow Radar\nLost,,,2001,2002,0.3,,,,core");

        Assert.Equal((4, 1, 0, 3), (check.Records, check.Sites, check.Pairs.Count, check.Notes.Count));
        Assert.Null(check.Yearly);
    }

    [Fact]
    public void The_error_is_not_taken_for_the_amount_and_keeps_its_own_unit()
    {
        var pair = Assert.Single(Check("year,smb_error,smb,lat,lon\n,mm w.e.,m w.e.,deg N,deg E\n2002,20,0.3,72.5,-38.5").Pairs);

        Assert.Equal((0.3, 0.02), (pair.FieldMWePerYear, pair.FieldError));
    }

    [Fact]
    public void SUMups_rows_from_radar_are_known_by_the_table_of_methods_beside_it()
    {
        using var folder = new TempFolder();
        var stakes = folder["SUMup_2024_SMB_greenland.csv"];
        File.WriteAllText(stakes, "method_key,year,smb,latitude,longitude\n" + string.Concat(Enumerable.Range(1, 4).Select(key => $"{key},2002,0.{key},72.5,-38.5\n")));
        File.WriteAllText(folder["SUMup_2024_SMB_methods.tsv"], "key\tmethod\n1\tairborne radar\n2\tfirn core, dated by isotopes\n3\tGPR\n");
        File.WriteAllText(folder["SUMup_2024_density_methods.tsv"], "key\tmethod\n1\tcutter\n");

        var records = StakeSettings.Of(new CampaignRequest("in", "out") { Stakes = stakes }, [])!.Read(stakes).ToList();

        Assert.Equal(0.2, Assert.Single(records, record => record.Omission is null).Amount);
        Assert.Equal(2, records.Count(record => record.Omission == "that were themselves measured by radar"));
    }

    [Theory]
    [InlineData("depth,density\n1,300\n", "need a header")]
    [InlineData(Header + "A,01/02/2003,01/02/2004,,,0.3,,72.5,-38.5,stake", "line 2: the date '01/02/2003'")]
    [InlineData(Header + "A,,,2001,2002,300,,72.5,-38.5,stake", "smb_mm")]
    [InlineData(Header + "A,,,2001,2002,0.3,,-1895000,217000,stake", "not in degrees")]
    [InlineData("year,smb,accumulation,lat,lon\n2002,0.3,0.2,72.5,-38.5", "several columns could be smb: smb, accumulation")]
    [InlineData("year,smb (m snow),lat,lon\n2002,0.3,72.5,-38.5", "It has year, smb (m snow)")]
    [InlineData("method_key,year,smb,lat,lon\n1,2002,0.3,72.5,-38.5", "_methods.tsv, which is not beside it")]
    public void A_doubtful_table_is_refused(string table, string cause) => Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => Check(table)).Message);

    private static StakeCheck Check(string table, double bias = 0) =>
        StakeComparison.Of("stakes.csv", StakeReader.Read(table.AsTable("stakes.csv"), () => null), 5, Surveys.Of(("a", 2012, [Surveys.Bin(72.51, -38.5, bias), Surveys.Bin(72.7, -38.5, bias: 1)])));
}
