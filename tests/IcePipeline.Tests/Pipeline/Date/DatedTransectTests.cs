using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Date;

public sealed class DatedTransectTests
{
    // The flight's clock says 13 March 2011. At a constant 0.4 g/cm³ a row of 0.21 ns holds this much water.
    private const double MassPerRow = 0.4 * 0.21e-9 * 299_792_458 / 2 / 1.338;

    private static readonly FirnSettings Constant = new() { ConstantDensity = 0.4, DensityError = 0.1 };
    private static readonly Flight Even = new() { Years = [11, 22, 19, 23, 20, 18, 21, 24, 19, 20, 22, 18] };

    [Fact]
    public void Layers_are_counted_from_the_last_summer_and_each_year_has_the_water_between_them()
    {
        var dated = Date(Even);

        Assert.Equal(Enumerable.Range(1, 12).Select(layer => (int?)(2011 - layer)), Years(dated));
        Assert.All(dated.Bins, bin =>
        {
            var first = bin.Periods[0];
            Assert.Equal((PeriodKind.Partial, 2010, 2011, 0.53), (first.Kind, first.StartYear, first.EndYear, Math.Round(first.Years, 2)));
            Assert.Equal((11, 10), (bin.Periods.Count(period => period.Kind == PeriodKind.Year), bin.Periods.Count(period => period.Kind == PeriodKind.Span)));
            Assert.All(bin.Periods.Skip(1), period =>
            {
                var stations = Enumerable.Range(Flight.Station(bin.First.Piece, bin.First.Trace), period.Traces);
                var rows = stations.Average(station => Even.DepthRows(2011 - period.StartYear, station) - Even.DepthRows(2011 - period.EndYear, station));
                Assert.Equal(rows * MassPerRow / period.Years, period.Rate.Value, 1e-5);

                // Denser snow holds more water in a metre, and fewer metres in the same time.
                Assert.Equal(1.1 * 1.338 / (1 + 0.845 * 0.44) - 1, period.Rate.DensityError / period.Rate.Value, 1e-6);
            });
        });
    }

    [Fact]
    public void A_layer_seen_anywhere_is_counted_where_it_fades()
    {
        var dated = Date(Even with { Shows = (layer, station) => layer != 4 || station < 300 });

        Assert.Equal([2010, 2009, 2008, 2006, 2005], dated.Soundings[^1].Picks[1..6].Select(pick => pick.Year));
        Assert.Contains(dated.Bins[^1].Periods, period => period is { Kind: PeriodKind.Span, StartYear: 2006, EndYear: 2008 });
    }

    [Fact]
    public void A_year_with_no_layer_is_flagged_and_counted()
    {
        var dated = Date(new Flight { Years = [11, 20, 21, 19, 20, 21, 20, 20, 19, 21, 20, 20, 21, 19], Shows = (layer, _) => layer != 6 });

        Assert.Equal((2004, LayerStanding.AfterMissedLayer), (dated.Ages[6].Year, dated.Ages[6].Standing));
        Assert.Equal(1997, dated.Ages[13].Year);
    }

    [Fact]
    public void A_second_layer_within_a_year_is_flagged_and_not_counted()
    {
        var dated = Date(Even with { Years = [11, 22, 19, 8, 13, 20, 18, 21, 24, 19], Shows = (layer, station) => layer != 4 || station < 200 });

        Assert.Equal(LayerStanding.Doubled, dated.Ages[4].Standing);
        Assert.Equal([2010, 2009, 2008, null, 2007, 2006], Years(dated).Take(6));
    }

    [Theory]
    [InlineData(new double[] { 40, 55, 30 })]
    [InlineData(new double[] { 9, 70, 12, 33, 110, 8, 26, 61 })]
    public void A_few_or_uneven_layers_get_depths_and_no_years(double[] spacings)
    {
        var dated = Date(new Flight { Years = spacings });

        Assert.All(dated.Soundings[0].Picks, pick => Assert.Equal((null, true), (pick.Year, pick.DepthMetres >= 0)));
        Assert.Contains("percolation", Assert.Single(dated.Notes));
    }

    [Fact]
    public void A_segment_has_the_same_numbers_and_years_however_it_is_cut()
    {
        var flight = Even with { Shows = (layer, station) => (layer != 4 || station < 300) && (layer != 9 || station > 500) };
        List<(int, int?)> Picks(double transectKm) =>
        [
            .. SegmentDating.Date(new SegmentInput("segment", flight.Frames(3), new TransectSettings(transectKm), Constant, new DensityField(Constant, []))).Transects
                .SelectMany(transect => transect.Soundings).SelectMany(sounding => sounding.Picks).Select(pick => (pick.Layer, pick.Year)),
        ];

        Assert.Equal(Picks(250), Picks(1.7));
        Assert.Contains((12, 1999), Picks(1.7));
    }

    [Fact]
    public void A_picture_gets_metres_only_with_a_scale_and_years_only_with_a_date()
    {
        DatedTransect Picture(FirnSettings settings) => DatedTransect.Of(new[] { Sure(Even.Frame(1, 0, 256)).AsPicture() }.Assemble()[0], settings, new DensityField(settings, []));

        var (bare, scaled) = (Picture(Constant), Picture(Constant with { PictureBinSeconds = 0.21e-9 }));
        var dated = Picture(Constant with { PictureBinSeconds = 0.21e-9, FlightDate = new DateOnly(2016, 11, 1), PictureTraceMetres = 10 });

        Assert.Equal((false, true), (bare.HasDepths, bare.Notes.Single().Contains("--row-ns")));
        Assert.Equal((0, true), (scaled.Ages.Count, scaled.Notes.Single().Contains("--date")));
        Assert.Equal(Even.DepthRows(2, 0) * MassPerRow, scaled.Soundings[0].Picks[2].MassMetres, 1e-5);
        Assert.Equal(2.55, dated.Soundings[^1].DistanceKm, 1e-9);
        Assert.Equal(new SnowYear(new DateOnly(2016, 11, 1)), dated.Year);
    }

    [Theory]
    [InlineData(0, 1.960 * 0.005)]
    [InlineData(1, 1.960 * 0.013)]
    [InlineData(0.1, 0.01203)]
    public void The_interval_is_that_of_the_mixture_of_right_and_wrong_years(double doubt, double expected) =>
        Assert.Equal(expected, new Rate(0.2, PickError: 0.003, DensityError: 0.004, doubt, Misdated: 0.012).HalfInterval, 1e-4);

    private static IEnumerable<int?> Years(DatedTransect dated) => dated.Transect.Layers.Select(layer => dated.Ages.GetValueOrDefault(layer)?.Year);

    private static SegmentFrame Sure(SegmentFrame frame)
    {
        foreach (var layer in frame.Frame.Layers)
        {
            Array.Fill(layer.Confidence, 0.95f);
        }

        return frame;
    }

    private static DatedTransect Date(Flight flight, FirnSettings? settings = null) =>
        DatedTransect.Of(flight.Frames(3).ConvertAll(Sure).Assemble()[0], settings ?? Constant, new DensityField(Constant, []));
}
