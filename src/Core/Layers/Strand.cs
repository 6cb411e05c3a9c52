namespace IcePipeline.Layers;

/// <summary>A reflector's way through consecutive columns of the prepared picture.</summary>
/// <param name="Strengths">0 in a column that was crossed without a crest.</param>
internal sealed record Strand(int First, List<float> Rows, List<float> Strengths)
{
    public int Last => First + Rows.Count - 1;

    public float RowAt(int column) => Rows[column - First];

    public void Add(float row, float strength)
    {
        Rows.Add(row);
        Strengths.Add(strength);
    }
}
