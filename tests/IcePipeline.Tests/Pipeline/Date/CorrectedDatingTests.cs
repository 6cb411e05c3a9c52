using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Date;

/// <summary>Corrections on drawn layers, whose true depths are known in every trace. The flight's last summer is 2010.</summary>
public sealed class CorrectedDatingTests
{
    private static readonly FirnSettings Constant = new() { ConstantDensity = 0.4 };
    private static readonly Flight Even = new() { Years = [11, 22, 19, 23, 20, 18, 21, 24, 19, 20, 22, 18] };

    [Fact]
    public void Dating_stops_at_a_gap_of_unknown_length_and_a_year_starts_it_again()
    {
        var flight = new Flight { Years = [11, 22, 19, 23, 17, 21, 190, 18, 21, 24] };

        var (counted, corrected) = (Date(flight), Date(flight, Year(flight, 8, 1994)));

        Assert.Equal([2010, 2009, 2008, 2007, 2006, 2005, null, null, null, null], counted.Years);
        Assert.Equal([2010, 2009, 2008, 2007, 2006, 2005, 1995, 1994, 1993, 1992], corrected.Years);
        Assert.Equal([8], corrected.Dated.Ages.Values.Where(age => age.ByPerson).Select(age => age.Layer));
    }

    [Fact]
    public void A_year_in_traces_that_two_frames_share_or_in_a_core_finds_its_reflector()
    {
        var flight = new Flight { Years = [11, 22, 19, 23, 17, 21, 190, 18, 21, 24] };
        var shared = new RadarPoint("frame_002", 3, flight.Frames(3, overlap: 100)[1].Frame.Layers[7].BinAt(3) + 2);
        var trace = Date(flight).Dated.Soundings[300];
        var core = new CorePoint(trace.Latitude + 0.001, trace.Longitude, trace.Picks[8].DepthMetres + 0.05);

        Assert.Equal(1994, Date(flight.Frames(3, overlap: 100), new Correction(CorrectionAction.Year, [shared]) { Year = 1994 }).Years[7]);
        Assert.Equal(1994, Date(flight, new Correction(CorrectionAction.Year, []) { Year = 1994, Core = core }).Years[7]);
        Assert.Contains("another year", Date(flight, new Correction(CorrectionAction.Year, []) { Year = 1994, Core = core with { Date = new DateOnly(2013, 5, 1) } }).Hits[0].Miss);
    }

    [Fact]
    public void Contradictory_years_date_nothing_and_say_so()
    {
        var dated = Date(Even, Year(Even, 3, 2000), Year(Even, 5, 2005)).Dated;

        Assert.Empty(dated.Bins);
        Assert.Contains(dated.Notes, note => note.Contains("contradict", StringComparison.Ordinal));
    }

    [Fact]
    public void Each_correction_says_what_it_overruled_or_why_it_hit_nothing()
    {
        var between = new Correction(CorrectionAction.Crust, [At(Even, 2) with { Bin = (At(Even, 2).Bin + At(Even, 3).Bin) / 2 }]);

        var (_, years, hits) = Date(Even, Year(Even, 5, 2001), Year(Even, 5, 2005), between, Year(Even, 1, 2015));

        Assert.Equal(2005, years[4]);
        Assert.Contains("the later correction", hits[0].Miss);
        Assert.Contains("counting gave it the year 2006", hits[1].Overruled);
        Assert.Contains("no reflector", hits[2].Miss);
        Assert.Contains("the last summer", hits[3].Miss);
    }

    [Fact]
    public void A_crust_is_not_counted_and_a_deleted_layer_is_gone()
    {
        var flight = Even with { Years = [11, 22, 19, 10, 11, 20, 18, 11, 10, 24, 19] };

        var (dated, years, _) = Date(flight, new Correction(CorrectionAction.Crust, [At(flight, 4)]), new Correction(CorrectionAction.Delete, [At(flight, 8)]));

        Assert.Equal([2010, 2009, 2008, null, 2007, 2006, 2005, 2004, 2003, 2002], years);
        Assert.Equal(("crust", "person"), (dated.KindOf(dated.Soundings[0].Picks[4]), dated.YearSourceOf(dated.Soundings[0].Picks[4])));
    }

    [Fact]
    public void Two_layers_that_are_joined_have_one_number()
    {
        var flight = Even with { Years = [11, 22, 19, 20, 8, 17, 18, 21], Shows = (layer, station) => layer == 4 ? station < 300 : layer != 5 || station >= 290 };

        var joined = Date(flight, new Correction(CorrectionAction.Join, [At(flight, 4), At(flight, 5, station: 600)])).Dated;

        Assert.Equal(7, joined.Transect.Layers.Count);
        Assert.All(joined.Soundings, sounding => Assert.Equal([0, .. joined.Transect.Layers], sounding.Picks.Select(pick => pick.Layer)));
    }

    [Fact]
    public void A_drawn_line_fills_a_gap_across_frames_and_is_a_persons()
    {
        var flight = Even with { Shows = (layer, station) => layer != 4 || station is < 200 or > 320 };

        var dated = Date(flight, new Correction(CorrectionAction.Line, [.. Enumerable.Range(195, 131).Where(station => station % 5 == 0 || station == 256).Select(station => At(flight, 4, station))])).Dated;

        Assert.All(dated.Soundings.Index(), each =>
        {
            Assert.Equal((4, 2007, each.Index is >= 195 and <= 325), (each.Item.Picks[4].Layer, each.Item.Picks[4].Year, each.Item.Picks[4].Drawn));
            Assert.Equal(At(flight, 4, each.Index).Bin, each.Item.Picks[4].Bin, 0.1);
        });
    }

    [Fact]
    public void Of_a_deletion_and_a_line_on_one_layer_the_later_holds()
    {
        Correction Line(int layer) => new(CorrectionAction.Line, [.. Enumerable.Range(10, 21).Select(step => At(Even, layer, 5 * step))]);
        var deletion = new Correction(CorrectionAction.Delete, [At(Even, 4)]);
        int[] StationsOf2007(params Correction[] corrections) =>
            [.. Date(Even, corrections).Dated.Soundings.Index().Where(each => each.Item.Picks.Any(pick => pick.Year == 2007)).Select(each => each.Index)];

        Assert.Equal(Enumerable.Range(50, 101), StationsOf2007(deletion, Line(4)));
        Assert.Empty(StationsOf2007(Line(4), deletion, Line(6)));
    }

    [Fact]
    public void A_line_across_other_layers_leaves_the_picks_in_order()
    {
        var dated = Date(Even, new Correction(CorrectionAction.Line, [At(Even, 2, 50), At(Even, 6, 200)])).Dated;

        Assert.All(dated.Soundings, sounding => Assert.Equal(sounding.Picks.Select(pick => pick.Bin).Order(), sounding.Picks.Select(pick => pick.Bin)));
    }

    [Fact]
    public void A_drawn_surface_moves_the_depths()
    {
        RadarPoint Lower(int station) => At(Even, 0, station) with { Bin = At(Even, 0, station).Bin + 2 };

        var (before, after) = (Date(Even).Dated.Soundings[100], Date(Even, new Correction(CorrectionAction.Surface, [Lower(50), Lower(150)])).Dated.Soundings[100]);

        Assert.Equal(before.Picks[3].SecondsBelowSurface - 2 * Flight.RowSeconds, after.Picks[3].SecondsBelowSurface, 1e-13);
    }

    [Fact]
    public void A_rejected_stretch_has_no_years_or_rates_and_a_checked_one_says_so()
    {
        var dated = Date(
            Even, new Correction(CorrectionAction.Check, [new("frame_001", 0), new("frame_003", 255)]), new Correction(CorrectionAction.Reject, [new("frame_001", 200), new("frame_002", 150)])).Dated;

        Assert.All(dated.Soundings.Index(), each => Assert.Equal(each.Index is < 200 or > 406, each.Item.Picks[1].Year is not null));
        Assert.DoesNotContain(dated.Bins, bin => bin.Last.AlongMetres >= 200 * Flight.StationMetres - 1 && bin.First.AlongMetres <= 406 * Flight.StationMetres + 1);
        Assert.All(dated.Bins.SelectMany(bin => bin.Periods), period => Assert.Equal(Quality.Checked, period.Quality));
    }

    private static RadarPoint At(Flight flight, int layer, int station = 100) =>
        new($"frame_{station / 256 + 1:000}", station % 256, 60 + 40 * Math.Sin(station / 45.0) + 8 + flight.DepthRows(layer, station));

    private static Correction Year(Flight flight, int layer, int year) => new(CorrectionAction.Year, [At(flight, layer)]) { Year = year };

    private static (DatedTransect Dated, int?[] Years, IReadOnlyList<CorrectionHit> Hits) Date(Flight flight, params Correction[] corrections) => Date(flight.Frames(3), corrections);

    private static (DatedTransect Dated, int?[] Years, IReadOnlyList<CorrectionHit> Hits) Date(List<SegmentFrame> frames, params Correction[] corrections)
    {
        var input = new SegmentInput("segment", frames, new TransectSettings(), Constant, new DensityField(Constant, [])) { Corrections = new("segment", corrections, _ => []) };
        var dated = SegmentDating.Date(input).Transects.Single();
        return (dated, [.. dated.Transect.Layers.Select(layer => dated.Ages.GetValueOrDefault(layer)?.Year)], input.Corrections.Hits);
    }
}
