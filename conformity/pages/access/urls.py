from django.urls import path

from conformity.pages.access import account, entrance

app_name = "accounts"
urlpatterns = [
    path("set-up/<str:token>/", entrance.set_up_laboratory, name="set-up"),
    path("sign-in/", entrance.sign_in, name="sign-in"),
    path("sign-in/code/", entrance.give_code, name="code"),
    path("sign-out/", entrance.sign_out, name="sign-out"),
    path("password/forgotten/", entrance.forgotten_password, name="forgotten-password"),
    path("password/<int:pk>/<str:token>/", entrance.new_password, name="new-password"),
    path("account/", account.overview, name="account"),
    path("account/password/", account.change_password, name="change-password"),
    path("account/authenticator/", account.add_authenticator, name="add-authenticator"),
    path("account/authenticator/remove/", account.remove_authenticator, name="remove-authenticator"),
    path("account/still-here/", account.still_here, name="still-here"),
]
