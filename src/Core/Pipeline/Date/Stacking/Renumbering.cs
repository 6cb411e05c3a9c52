using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>Gives each pick of a stacked segment the number of its horizon. Give it the transects that were stacked, in order.</summary>
/// <param name="numberOf">The number in the tables of a horizon, in a frame and trace; null to leave the pick out.</param>
internal sealed class Renumbering(StackedSegment stacks, Func<int, string, int, int?> numberOf)
{
    private readonly BlockCutter _cutter = new();

    public Transect Apply(Transect transect)
    {
        var becomes = new List<(int Old, int New)>();
        List<TransectPiece> pieces = [.. transect.Pieces.Select(piece => Apply(piece, becomes))];
        var newNumbers = becomes.ToLookup(pair => pair.Old, pair => pair.New);
        return transect with { Pieces = pieces, Layers = [.. transect.Layers.SelectMany(old => newNumbers[old]).Distinct()] };
    }

    private TransectPiece Apply(TransectPiece piece, List<(int Old, int New)> becomes)
    {
        int[] blocks = [.. Enumerable.Range(piece.FirstTrace, piece.Traces).Select(trace => _cutter.Next(piece, trace))];
        var (layers, taken) = (piece.Layers.Where(layer => layer.Number == 0).ToList(), new Dictionary<int, bool[]>());
        foreach (var (old, picks) in piece.Layers.Where(layer => layer.Number > 0))
        {
            // Where two joined layers both have a pick, the upper is kept.
            int? NumberAt(int trace) => numberOf(stacks.HorizonsOfBlock[blocks[trace - piece.FirstTrace]][old], piece.Source.Id, trace) is { } number
                && !(taken.TryGetValue(number, out var traces) && traces[trace]) ? number : null;

            // A run of picks is cut where it passes from one horizon to another.
            for (int start = Math.Max(piece.FirstTrace, picks.FirstTrace), last = Math.Min(piece.EndTrace, picks.EndTrace), end; start < last; start = end)
            {
                var found = NumberAt(start);
                end = start + Enumerable.Range(start, last - start).TakeWhile(trace => NumberAt(trace) == found).Count();
                if (found is { } number)
                {
                    layers.Add(new NumberedLayer(number, picks.Part(start, end)));
                    becomes.Add((old, number));
                    (taken[number] = taken.GetValueOrDefault(number) ?? new bool[piece.EndTrace]).AsSpan(start..end).Fill(true);
                }
            }
        }

        return piece with { Layers = layers };
    }
}
