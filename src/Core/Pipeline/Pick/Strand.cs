using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>A reflector's way through consecutive columns of the prepared picture.</summary>
/// <param name="Strengths">0 in a column that was crossed without a crest.</param>
internal sealed record Strand(int First, List<float> Rows, List<float> Strengths)
{
    public int Last => First + Rows.Count - 1;

    public float RowAt(int column) => Rows[column - First];

    /// <summary>The preview's mean level along the strand, some rows below it; NaN if there is no data there.</summary>
    public double LevelAt(int offsetRows, FrameOutline outline)
    {
        var (mapping, sum, count) = (outline.Mapping, 0.0, 0);
        for (var column = First; column <= Last; column++)
        {
            var level = outline.Preview[Math.Clamp((int)MathF.Round(RowAt(column)) + offsetRows, 0, mapping.Rows - 1) * mapping.Columns + column];
            (sum, count) = (sum + level, count + (level > 0 ? 1 : 0));
        }

        return sum / count;
    }

    public void Add(float row, float strength)
    {
        Rows.Add(row);
        Strengths.Add(strength);
    }
}
