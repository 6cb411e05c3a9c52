using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Review;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Date;

/// <summary>Two flights of one day over the same drawn layers. The second sees too few of them to count.</summary>
public sealed class FlightMeetingTests
{
    private static readonly FirnSettings Constant = new() { ConstantDensity = 0.4 };
    private static readonly Flight Whole = new() { Years = [11, 24, 16, 27, 20, 15, 22, 29, 17, 21, 25, 14, 23, 19, 26, 18] };
    private static readonly int[] Seen = [6, 7, 8, 10, 11, 12, 13, 15, 16];

    [Fact]
    public void A_flight_that_cannot_be_counted_takes_its_years_from_one_that_can()
    {
        var patchy = Whole with { Shows = (layer, _) => Seen.Contains(layer) };

        var (alone, joined) = (Date("patchy", patchy, []).Transects.Single(), Date("patchy", patchy, [], Date("whole", Whole, []).Line!).Transects.Single());

        Assert.Null(alone.Mean());
        Assert.Equal(Seen.Select(layer => ((int?)(2011 - layer), LayerStanding.Carried)), joined.Transect.Layers.Select(layer => (joined.Ages[layer].Year, joined.Ages[layer].Standing)));
        Assert.Equal(["whole"], joined.Chronology!.JoinedWith);
    }

    [Fact]
    public void A_count_gives_way_to_a_persons_year_in_another_flight_and_says_so()
    {
        var tie = new Correction(CorrectionAction.Year, [new("frame_001", 0, Whole.Frame(1, 0, 256).Frame.Layers[0].BinAt(0))]) { Year = 2009 };
        var (counted, tied) = (Date("counted", Whole, []).Line!, Date("tied", Whole, [tie]).Line!);

        var (overruled, kept) = (Date("counted", Whole, [], tied).Transects.Single(), Date("tied", Whole, [tie], counted).Transects.Single());

        Assert.Null(overruled.Mean());
        Assert.Equal(2008, kept.Ages[2].Year);
        Assert.All([overruled, kept], transect => Assert.Equal(ReviewReason.CrossoverDisagrees, Assert.Single(TransectReview.Of(transect)).Reason));
    }

    private static DatedSegment Date(string id, Flight flight, Correction[] corrections, params FlightLine[] others) => SegmentDating.Date(
        new SegmentInput(id, flight.Frames(2), new TransectSettings(), Constant, new DensityField(Constant, [])) { Corrections = new(id, corrections, _ => []), Others = others });
}
