// Resolves each assembly-qualified name in a file, constructs the type and calls its methods. One line of results a name.
using System;
using System.IO;
using System.Linq;
using System.Reflection;

static class Exercise
{
    static void Main(string[] args)
    {
        foreach (var name in File.ReadAllLines(args[0]))
        {
            var type = Type.GetType(name, true);
            var constructor = type.GetConstructors().SingleOrDefault();
            Console.WriteLine(Hex(type.AssemblyQualifiedName) + "\t" + IsDeclared(type) +
                (constructor == null ? "" : Run(type, constructor)));
        }
    }

    // The listing's own method for the shape runs, and returns this very type.
    static bool IsDeclared(Type type)
    {
        var shapes = type.Assembly.GetType(type.Name.Split('`')[0].Replace("AnonymousType", "Shapes"), true);
        var factory = shapes.GetMethods(BindingFlags.Static | BindingFlags.NonPublic).Single(m => m.ReturnType == type);
        var made = factory.Invoke(null, new object[factory.GetParameters().Length]);
        return made == null || made.GetType() == type;
    }

    static string Run(Type type, ConstructorInfo constructor)
    {
        var values = type.GetGenericArguments().Select(Sample).ToArray();
        var blank = constructor.Invoke(new object[values.Length]);
        var one = constructor.Invoke(values);
        var same = constructor.Invoke(values);
        var read = type.GetProperties().Select(property => property.GetValue(one)).ToArray();
        var gettersWork = values.Zip(read, (given, got) => Equals(given, got)).All(equal => equal);
        var equality = one.Equals(same) && one.GetHashCode() == same.GetHashCode() && !one.Equals(null) && !one.Equals("x");
        return "\t" + string.Join("\t", gettersWork, equality, one.Equals(blank), blank.GetHashCode(), Hex(one.ToString()));
    }

    static object Sample(Type type)
    {
        return type == typeof(string) ? "abc" : type == typeof(double) ? 2.0 : type == typeof(bool) ? (object)true : null;
    }

    static string Hex(string text)
    {
        return string.Concat(text.Select(unit => ((int)unit).ToString("x4")));
    }
}
