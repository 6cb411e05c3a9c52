using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>A whole segment, stacked block by block, with one number for each horizon from end to end. It is small, however long the segment is.</summary>
/// <param name="HorizonsOfBlock">For each block, the horizon on which each layer of the stitched frames lies there.</param>
/// <param name="LayersOfEchoes">For each block, the horizon of each echo.</param>
internal sealed record StackedSegment(IReadOnlyList<StackedBlock> Blocks, IReadOnlyList<Dictionary<int, int>> HorizonsOfBlock, IReadOnlyList<int[]> LayersOfEchoes)
{
    /// <param name="soundings">Every trace of the segment, in order. They are read once, a block at a time.</param>
    /// <param name="inspect">Is shown each block's number, traces and stack.</param>
    public static StackedSegment Of(IEnumerable<Sounding> soundings, FirnSettings settings, Action<int, List<Sounding>, BlockStack> inspect)
    {
        var (linker, linked) = (new HorizonLinker(), new List<(StackedBlock Block, List<Echo> Echoes, LinkedHorizon[] Horizons)>());
        foreach (var traces in InBlocks(soundings))
        {
            var stack = BlockStack.Of(traces);
            inspect(linked.Count, traces, stack);
            linked.Add((Describe(traces, stack.Echoes, settings), stack.Echoes, stack.Echoes.Count > 0 ? linker.Link(stack.Echoes) : []));
        }

        // The horizons that have picks take the lowest numbers.
        var numbers = linker.Horizons.Where(horizon => horizon.Traced).Union(linked.SelectMany(block => block.Horizons)).Index()
            .ToDictionary(horizon => horizon.Item, horizon => horizon.Index + 1);
        return new StackedSegment(
            linked.ConvertAll(each => each.Block with
            {
                Family = each.Horizons.FirstOrDefault()?.Family ?? -1,
                Reflections = [.. each.Block.Reflections.Zip(each.Horizons, (reflection, horizon) => reflection with { Layer = numbers[horizon] })],
            }),
            linked.ConvertAll(each => each.Echoes.Zip(each.Horizons).SelectMany(pair => pair.First.Layers.Select(layer => (layer, numbers[pair.Second]))).ToDictionary()),
            linked.ConvertAll(each => Array.ConvertAll(each.Horizons, horizon => numbers[horizon])));
    }

    private static IEnumerable<List<Sounding>> InBlocks(IEnumerable<Sounding> soundings)
    {
        var (cutter, traces, block) = (new BlockCutter(), new List<Sounding>(), 0);
        foreach (var sounding in soundings)
        {
            if (cutter.Next(sounding.Piece, sounding.Trace) is var next && next != block)
            {
                yield return traces;
                (traces, block) = ([], next);
            }

            traces.Add(sounding);
        }

        if (traces.Count > 0)
        {
            yield return traces;
        }
    }

    /// <summary>The block's place, and its echoes in metres of water. They have no numbers yet.</summary>
    private static StackedBlock Describe(List<Sounding> traces, List<Echo> echoes, FirnSettings settings)
    {
        var (middle, outline) = (traces[traces.Count / 2], traces[traces.Count / 2].Piece.Outline);
        var place = double.IsNaN(middle.Latitude) ? null : new BlockPlace(middle.Latitude, middle.Longitude);
        var block = new StackedBlock(traces[0].AlongMetres, traces[^1].AlongMetres, place, -1, null, []);
        if (middle.Firn is not { } firn || traces.TrueForAll(trace => trace.Verdict == Verdict.Rejected) || DatingObstacles.OfFrame(outline, settings) is not null)
        {
            return block;
        }

        var rowSeconds = outline.Mapping.BinsPerRow * (outline.Time?.IntervalSeconds ?? settings.PictureBinSeconds!.Value);
        float Mass(double row) => (float)firn.Scale.MassMetres(row * rowSeconds);
        return block with
        {
            Climate = new RatePrior(firn.Climate.AccumulationMetresPerYear, firn.Climate.AccumulationLogError),
            Reflections = [.. echoes.Select(echo => new Reflection(
                0, Mass(echo.Row), (float)echo.PowerDb, (float)echo.FloorDb, Mass(echo.Row + BlockStack.ResolutionRows) - Mass(echo.Row), echo.Layers.Length > 0))],
        };
    }
}
