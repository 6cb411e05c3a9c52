using IcePipeline.Common;

namespace IcePipeline.Pipeline.Score.Labels;

internal delegate LayerLabels RasterReader(Raster raster, bool binary);

/// <summary>Turns a picture of labels into layers. Its rows are bins; 0 and NaN mean no layer.</summary>
internal static class LabelRaster
{
    /// <summary>A steep layer drawn with one pixel a trace does not touch itself, so this many bins may lie between its pixels.</summary>
    private const int LargestGapBins = 2;

    public static bool[] Map(Raster raster) => Array.ConvertAll(raster.Values, IsLabelled);

    /// <param name="binary">Whether the file is known to mark all layers alike. Otherwise that is judged from its values.</param>
    public static LayerLabels Read(Raster raster, bool binary)
    {
        var map = raster.Values.Length > 0 ? Map(raster) : throw new UnusableInputException($"its labels are empty ({raster.Rows:N0} bins by {raster.Columns:N0} traces).");
        if (map.AsSpan().Count(true) > 0.75 * map.Length)
        {
            throw new UnusableInputException("nearly every pixel is marked, so this is not a label file (which holds 0 where there is no layer).");
        }

        var runs = Enumerable.Range(0, raster.Columns).Select(trace => Runs(raster, trace)).ToList();
        var numbers = runs.SelectMany(column => column).Select(run => run.Number).Distinct().Order().ToList();
        var alike = binary || (numbers is [var only] && (only is 255 or 65_535 || runs.Any(column => column.Count > 1)));
        return new LayerLabels(raster.Columns, raster.Rows, alike ? Connect(runs) : ByNumber(runs, numbers)) { StoredMaps = [map] };
    }

    /// <summary>Orders layers that have no numbers.</summary>
    public static List<float[]> TopDown(IEnumerable<float[]> layers) => [.. layers.OrderBy(layer => layer.Where(float.IsFinite).DefaultIfEmpty().Average())];

    private static bool IsLabelled(float value) => value > 0;

    private static List<Run> Runs(Raster raster, int trace)
    {
        var runs = new List<Run>();
        for (var bin = 0; bin < raster.Rows; bin++)
        {
            var number = raster[bin, trace];
            if (runs is [.., var last] && last.Bottom == bin - 1 && last.Number == number)
            {
                runs[^1] = last with { Bottom = bin };
            }
            else if (IsLabelled(number))
            {
                runs.Add(new Run(bin, bin, number));
            }
        }

        return runs;
    }

    private static List<float[]> ByNumber(List<List<Run>> runs, List<float> numbers)
    {
        var layers = new List<float[]>();
        numbers.ForEach(_ => AddLayer(layers, runs.Count));
        for (var trace = 0; trace < runs.Count; trace++)
        {
            foreach (var layer in runs[trace].GroupBy(run => run.Number))
            {
                layers[numbers.BinarySearch(layer.Key)][trace] = layer.MaxBy(run => run.Bottom - run.Top).Middle;
            }
        }

        return layers;
    }

    /// <summary>A run continues the nearest one of the trace before, if it is that one's nearest too; so layers that touch stay two.</summary>
    private static List<float[]> Connect(List<List<Run>> runs)
    {
        var (layers, previous) = (new List<float[]>(), new List<float[]>());
        for (var trace = 0; trace < runs.Count; trace++)
        {
            var (before, here, current) = (trace > 0 ? runs[trace - 1] : [], runs[trace], new List<float[]>());
            foreach (var run in here)
            {
                var nearest = Nearest(before, run);
                var continues = nearest >= 0 && Nearest(here, before[nearest]) == current.Count
                    && Math.Max(run.Top - before[nearest].Bottom, before[nearest].Top - run.Bottom) <= LargestGapBins + 1;
                current.Add(continues ? previous[nearest] : AddLayer(layers, runs.Count));
                current[^1][trace] = run.Middle;
            }

            previous = current;
        }

        return TopDown(layers);
    }

    private static int Nearest(List<Run> runs, Run to)
    {
        var below = runs.BinarySearch(to, Run.ByMiddle);
        below = below < 0 ? ~below : below;
        return below == runs.Count || (below > 0 && to.Middle - runs[below - 1].Middle <= runs[below].Middle - to.Middle) ? below - 1 : below;
    }

    private static float[] AddLayer(List<float[]> layers, int traces)
    {
        InputLimits.Check("the number of layers", layers.Count + 1, InputLimits.Layers);
        InputLimits.Check("the number of layers times traces", (layers.Count + 1L) * traces, InputLimits.VariableLength);
        layers.Add([.. Enumerable.Repeat(float.NaN, traces)]);
        return layers[^1];
    }

    /// <summary>Neighbouring pixels of one value in one trace.</summary>
    private readonly record struct Run(int Top, int Bottom, float Number)
    {
        public static Comparer<Run> ByMiddle { get; } = Comparer<Run>.Create((a, b) => a.Middle.CompareTo(b.Middle));

        public float Middle => (Top + Bottom) / 2f;
    }
}
