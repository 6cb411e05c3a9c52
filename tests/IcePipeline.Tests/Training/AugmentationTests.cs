using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Tests.Training;

public sealed class AugmentationTests
{
    private const int Rows = 200, Columns = 120;

    [Fact]
    public void The_papers_recipe_makes_five_pictures_from_one()
    {
        var frame = Sloping();
        Example[] examples = [.. Variant.For([Augmentation.Scales, Augmentation.Flip], 1).Select(variant => variant.Apply(frame, complete: true))];

        Assert.Equal([(200, 120), (50, 30), (100, 60), (150, 90), (200, 120)], examples.Select(example => (example.Rows, example.Columns)));
        Assert.Equal(Example.From(frame.Frame, frame.Labels, complete: true).Levels, examples[0].Levels);
        Assert.Equal(examples[0].Levels.Chunk(Columns).SelectMany(Enumerable.Reverse), examples[4].Levels);
    }

    [Fact]
    public void In_every_variant_a_label_is_one_pixel_thin_and_lies_on_its_layer()
    {
        var variants = Enumerable.Range(0, 8).SelectMany(seed => Variant.For(Enum.GetValues<Augmentation>(), (ulong)seed)).Where(variant => variant.Noise == 0).Distinct();
        foreach (var example in variants.Select(variant => variant.Apply(Sloping(), complete: true)))
        {
            var offsets = Enumerable.Range(0, example.Columns).Select(column =>
            {
                int[] pixels = [.. Enumerable.Range(0, example.Rows).Select(row => row * example.Columns + column)];
                var centre = pixels.Sum(at => (double)(at / example.Columns) * example.Levels[at]) / pixels.Sum(at => example.Levels[at]);
                return Assert.Single(pixels, at => example.Marks[at] == Mark.Layer) / example.Columns - centre;
            }).ToList();

            Assert.All(offsets, offset => Assert.InRange(offset, -0.6, 0.6));
            Assert.InRange(offsets.Average(), -0.1, 0.1);
        }
    }

    [Fact]
    public void A_gap_in_a_label_stays_unknown_when_scaled()
    {
        var frame = Sloping();
        Array.Fill(frame.Labels.Layers[0], float.NaN, 40, 40);

        var example = new Variant(0.5, 0.5).Apply(frame, complete: false);

        Assert.Equal(40, example.Marks.Count(mark => mark == Mark.Layer));
        Assert.Equal(Mark.Unknown, example.Marks[(int)(RowOf(60) / 2) * example.Columns + 30]);
    }

    [Fact]
    public void Gain_and_noise_have_their_stated_size_and_leave_missing_data_alone()
    {
        var frame = Sloping();
        Array.Fill(frame.Frame.Picture.Values, 1);
        frame.Frame.Picture.Row(0).Clear();

        var picture = new Variant(Gain: 1.5, Noise: 0.5, NoiseSeed: 7).Apply(frame, complete: true).Picture();

        Assert.All(picture.Values[..Columns], value => Assert.Equal(0, value));
        Assert.Equal(1.5, picture.Values[Columns..].Average(), 0.02);
        Assert.Equal(0.25, picture.Values[Columns..].Average(value => Math.Pow(value - 1.5, 2)), 0.02);
    }

    private static float RowOf(int column) => 60.2f + 0.37f * column;

    private static LabelledFrame Sloping()
    {
        var picture = new Raster(Rows, Columns, [.. Enumerable.Range(0, Rows * Columns).Select(at => 5 * MathF.Exp(-MathF.Pow(at / Columns - RowOf(at % Columns), 2) / 8))]);
        var outline = new FrameOutline
        {
            Bins = Rows,
            Time = null,
            Navigation = null,
            Recording = new Recording(),
            Surface = null,
            Mapping = new PictureMapping(Rows, Columns, 1, new float[Columns]),
            Preview = [],
            Warnings = [],
        };
        return new LabelledFrame(new PreparedFrame(outline, picture), new LayerLabels(Columns, Rows, [[.. Enumerable.Range(0, Columns).Select(RowOf)]]));
    }
}
