"""The Panel app. It shows what `seismo` computes and holds no physics."""
