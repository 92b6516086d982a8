using System;

// Two assemblies each create the same anonymous type. It has one name in both, and it is two types.
static class App
{
    static void Main()
    {
        object theirs = Library.Create();
        object ours = new { m_s = "abc", m_l = 2L };

        Console.WriteLine(theirs.GetType().AssemblyQualifiedName);
        Console.WriteLine(ours.GetType().AssemblyQualifiedName);
        Console.WriteLine("Same name: " + (theirs.GetType().Name == ours.GetType().Name));
        Console.WriteLine("Same type: " + (theirs.GetType() == ours.GetType()));
    }
}
