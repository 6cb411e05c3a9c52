using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.About;
using IcePipeline.Outputs.Report;
using IcePipeline.Pipeline.Date.Checks;
using IcePipeline.Tests.Outputs;
using static IcePipeline.Tests.Pipeline.Date.Checks.Surveys;

namespace IcePipeline.Tests.Pipeline.Date.Checks;

public sealed class CrossoverTests
{
    private static readonly double[] Degrees = [.. Enumerable.Range(-10, 21).Select(km => km / KmPerDegree)];

    [Fact]
    public void A_crossing_and_a_repeat_at_the_date_line_give_the_later_flights_excess()
    {
        static double East(double degrees) => Math.IEEERemainder(180 + degrees, 360);
        var check = Crossovers.Of(
            Of(
                ("across", 2013, Degrees.Select(north => Bin(north, 180, bias: 0.03))),
                ("first", 2011, Degrees.Select(east => Bin(0, East(east)))),
                ("again", 2012, Degrees[..8].Select(east => Bin(0.001, East(east), bias: -0.01))),
                ("far", 2012, Degrees.Select(east => Bin(0.2, East(east), bias: 1)))),
            0.75)!;

        Assert.Equal(
            [("first_t01", "across_t01", false, new Agreement(8, 0.03, 0.03), 0), ("first_t01", "again_t01", true, new Agreement(64, -0.01, 0.01), 0)],
            check.Meetings.Select(meeting => (meeting.Earlier, meeting.Later, meeting.Repeat, meeting.Agreement, meeting.YearOffset)));
        Assert.Equal((1, 1, 2), (check.Crossovers, check.Repeats, check.BySeasons.Count));
        Assert.Equal(Math.Sqrt((8 * 9e-4 + 64 * 1e-4) / 72), check.Overall.Rmse, 1e-4);
    }

    [Fact]
    public void A_miscounted_year_is_found() =>
        Assert.Equal(-1, Crossovers.Of(Of(("a", 2011, [Bin(89.999, 0)]), ("b", 2012, [Bin(89.999, 170, lateYears: 1)])), 0.75)!.Meetings[0].YearOffset);

    [Fact]
    public void Two_products_of_one_recording_are_not_compared() =>
        Assert.Null(Crossovers.Of(Of(("20120330_04-CSARP_qlook", 2012, [Bin(70, 0)]), ("20120330_04-CSARP_deconv", 2012, [Bin(70, 0)])), 0.75));

    [Fact]
    public void The_index_finds_all_that_is_within_reach_and_little_else()
    {
        var (random, index) = (new Random(1), new PlaceIndex<(double Latitude, double Longitude)>(5));
        var places = Enumerable.Range(0, 600).Select(_ => (Latitude: -90 + random.NextDouble(), Longitude: 360 * random.NextDouble() - 180)).ToList();
        places.ForEach(place => index.Add(place.Latitude, place.Longitude, place));

        foreach (var (latitude, longitude) in places)
        {
            double Km((double Latitude, double Longitude) other) => Geodesy.DistanceMetres(latitude, longitude, other.Latitude, other.Longitude) / 1000;
            Assert.Empty(places.Where(other => Km(other) <= 5).Except(index.Around(latitude, longitude)));
            Assert.InRange(index.Around(latitude, longitude).Max(Km), 0, 26);
        }
    }

    [Fact]
    public void Written_transects_are_checked_against_stakes_and_each_other_and_shown_with_a_map()
    {
        using var exported = new Exported();
        static (double, double) North(int station) => (72 + station * 1.3e-4, -38);
        var report = new CampaignReport
        {
            Campaign = "c",
            Frames = new(6, 6, 0, 0),
            Transects = [.. exported.Write(Exported.Along(North)), .. exported.Write(Exported.Along(North, "20110313_02"), "20110313_02")],
            Model = new("m", "digest", "", false),
            Plan = exported.Plan.ToJson(),
            ProgramVersion = "1",
        };

        // The true snow of the year between layers 2 and 1, averaged over the track.
        var snow = Enumerable.Range(0, 756).Average(station => Exported.Flight.DepthRows(2, station) - Exported.Flight.DepthRows(1, station)) * Exported.RowMetres * 0.4;
        var request = new CampaignRequest("in", "out") { Stakes = exported.Folder["stakes.csv"], StakeRadiusKm = 10 };
        File.WriteAllText(request.Stakes, $"latitude,longitude,start_year,end_year,smb\n72.05,-38,2009,2010,{snow}\n");
        var plan = exported.Plan with { Stakes = StakeSettings.Of(request, []) };

        report = CampaignChecks.AddTo(report, request, plan, exported.Result);
        ReportFigures.Write(exported.Result, report);
        exported.Result.Tree.Write("report.html", stream => ReportPage.Write(stream, report, new RunAccount("Snow layers", null, "", []), exported.Result.Read, ["map.png"]));

        Assert.Equal((1, 11, 0.0, true), (report.Crossovers!.Repeats, report.Crossovers.Meetings[0].Bins, report.Crossovers.Overall.Rmse, report.Crossovers.Simulated));
        Assert.Equal(2, report.Stakes!.Yearly!.Pairs);
        Assert.InRange(report.Stakes.Yearly.Rmse, 0, 0.001);
        var season = Assert.Single(report.Seasons);
        Assert.Equal(("2011", 2, 2003), (season.Season, season.DatedTransects, season.OldestYear));
        Assert.Equal(Enumerable.Range(0, 756).Average(station => Exported.Flight.DepthRows(8, station) - Exported.Flight.DepthRows(1, station)) / 7 * Exported.RowMetres * 0.4, season.Accumulation!.MWePerYear, 0.003);
        Assert.All(["A map of the tracks", "Where flights meet", "Radar and field accumulation", "Layers by depth and year", "a constant 400 kg/m"], text => Assert.Contains(text, File.ReadAllText(exported.Folder["report.html"])));

        File.AppendAllText(request.Stakes, "72,-38,2008,2009,0.2\n");
        Assert.Contains("changed while", Assert.Throws<UnusableInputException>(() => CampaignChecks.AddTo(report, request, plan, exported.Result)).Message);
    }
}
