using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Marks;

/// <summary>A point may lie where its reflector is too faint to show in the stack. It then means the horizon that shows at that level close by.</summary>
internal static class FadedMarks
{
    private static readonly int[] NearestBlocksFirst = [-1, 1, -2, 2];

    /// <returns>The mark itself if it is on a reflector already, or if no horizon passes it.</returns>
    public static Mark Resolve(Mark mark, IReadOnlyList<StackedBlock> blocks)
    {
        var own = blocks[mark.Block].Reflections.DistinctBy(each => each.Layer).ToDictionary(each => each.Layer, each => (double)each.MassMetres);
        var nearby =
            from step in NearestBlocksFirst
            where mark.Echo is null && blocks.ElementAtOrDefault(mark.Block + step)?.Family == blocks[mark.Block].Family
            let reflections = blocks[mark.Block + step].Reflections
            let level = Levelling.Interpolate(
                [(0, 0), .. reflections.Where(each => own.GetValueOrDefault(each.Layer) > 0).Select(each => (own[each.Layer], (double)each.MassMetres)).Order()], mark.MassMetres)
            from echo in reflections.Index().OrderBy(echo => Math.Abs(echo.Item.MassMetres - level)).Take(1)
            where !own.ContainsKey(echo.Item.Layer) && Math.Abs(echo.Item.MassMetres - level) < 1.5 * echo.Item.ResolutionMetres
            select mark with { Block = mark.Block + step, Echo = echo.Index, PickedEchoes = [] };
        return nearby.FirstOrDefault(mark);
    }
}
