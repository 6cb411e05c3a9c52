using IcePipeline.Common;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read.Plots;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class InkRunsTests
{
    [Theory]
    [InlineData("png", 0xffffff)]
    [InlineData("jpeg", 0x808080)]
    [InlineData("png", 0)]
    public void The_runs_are_those_found_a_pixel_at_a_time(string format, int paper)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var (rows, columns) = (random.Next(1, 40), random.Next(1, 70));
            float[] levels = [.. Enumerable.Range(0, rows * columns).Select(_ => random.Next(20) == 0 ? float.NaN : Math.Clamp((paper & 255) + random.Next(-60, 60), 0, 255))];
            var figure = new Figure(new Picture(format, new Raster(rows, columns, levels), 255), paper);

            var (across, down) = new InkRuns(figure).Longest();

            Assert.Equal(Enumerable.Range(0, rows).Select(figure.Turn().LongestRun).MaxBy(run => run.Length), across);
            Assert.Equal(Enumerable.Range(0, columns).Select(figure.LongestRun), down);
        }
    }
}
