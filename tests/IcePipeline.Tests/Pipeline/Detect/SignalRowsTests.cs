using IcePipeline.Common;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Tests.Pipeline.Detect;

public sealed class SignalRowsTests
{
    private const int Rows = 2400, Columns = 256;

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(-0.4)]
    public void A_lone_faint_reflector_deep_in_the_noise_is_kept_and_most_of_the_noise_is_not(double slope)
    {
        int RowAt(int column) => (int)Math.Round(1500 + slope * column);
        var picture = Picture((row, column) => Math.Abs(row - RowAt(column)) <= 1 ? 1 : 0);

        var crop = SignalRows.Find(picture);

        Assert.Contains(crop.Bands, band => band.Top < Math.Min(RowAt(0), RowAt(Columns)) && band.Bottom > Math.Max(RowAt(0), RowAt(Columns)));
        Assert.Equal(0, crop.Bands[0].Top);
        Assert.InRange(crop.KeptRows, 0, Rows / 3);
    }

    [Fact]
    public void A_picture_that_is_layered_throughout_is_kept_whole() => Assert.Equal(Rows, SignalRows.Find(Picture((row, _) => MathF.Cos(row))).KeptRows);

    [Fact]
    public void Padding_is_left_out_and_a_picture_too_narrow_to_judge_is_kept()
    {
        Assert.InRange(SignalRows.Find(new Raster(Rows, Columns)).KeptRows, 1, 128);
        Assert.Equal(Rows, SignalRows.Find(new Raster(Rows, 40)).KeptRows);
        Assert.Equal(1, SignalRows.Find(new Raster(1, Columns)).KeptRows);
    }

    [Fact]
    public void A_cropped_map_goes_back_to_its_own_rows()
    {
        var numbered = new Raster(1000, 2, [.. Enumerable.Range(0, 2000).Select(at => (float)(at / 2))]);
        var crop = RowCrop.Around([0, 20, 500, 990], marginRows: 40, rows: 1000);

        var restored = crop.Restore(crop.Apply(numbered));

        Assert.All([0, 20, 50, 470, 500, 530, 960, 999], row => Assert.Equal(row, restored[row, 1]));
        Assert.All([100, 400, 600, 900], row => Assert.True(restored[row, 1] < -10));
    }

    private static Raster Picture(Func<int, int, float> signal)
    {
        var random = new SeededRandom(1);
        return new Raster(Rows, Columns, [.. Enumerable.Range(0, Rows * Columns).Select(at => (float)random.Normal() + signal(at / Columns, at % Columns))]);
    }
}
